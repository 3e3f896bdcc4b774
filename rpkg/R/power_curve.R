#' The paper's power curves
#'
#' Estimates the power of the five tests against an alternative, as in section 6 of the paper.
#'
#' Each of `n_mc` instances draws [sbm_positions()] and one perturbation. Its critical values are
#' the `1 - level` quantiles of `n_boot` null pairs, and its power at each strength is the share of
#' `n_boot` further pairs that lie strictly above them. The power at `t = 0` is set to `level`.
#' The bands are the mean over the instances, plus and minus 1.96 standard errors.
#'
#' @section Long runs:
#' With a `checkpoint`, each instance is saved as it finishes. The same call resumes after an
#' interruption, with the result of an unbroken run, and a larger `n_mc` extends it. A checkpoint of
#' other settings, another alternative or another seed is refused.
#'
#' Instances run under the current [future::plan()], with the same result under any. Forked plans
#' are refused. If a worker is lost, the others finish their instances, and the error says how to
#' resume from them.
#'
#' @inheritParams bootstrap_statistics
#' @inheritParams sbm_positions
#' @param alternative One of the [alternatives], or your own. A named list of them gives a list of
#'   curves, which share their instances and null draws.
#' @param n_mc The number of Monte Carlo instances.
#' @param n_boot The number of pairs of graphs, for the null and for each strength.
#' @param t The strengths, from 0 to 1.
#' @param level The level of the tests.
#' @param threads The most threads for each worker. `NULL` means [parallelly::availableCores()]
#'   there, which is 1 for the workers of a multisession or cluster plan.
#' @param checkpoint A folder for finished instances, or `NULL`.
#' @param share Whether the strengths of an instance share the embeddings of the graphs drawn from
#'   `X`. That nearly halves the work and leaves each point's expectation as it is. The null draws
#'   stay independent.
#' @param seed A whole number that fixes the result. `NULL` draws one from R's random stream.
#' @param progress Whether to show a progress bar. Handlers set by [progressr::handlers()] get the
#'   updates either way.
#' @return A data frame of class `power_curve`, with columns `t`, `statistic`, `power`, `lower` and
#'   `upper`. Its attribute `"instances"` holds each instance's curve, as an array indexed by
#'   strength, statistic and instance, and `"settings"` holds the arguments and the seed.
#' @seealso [write_power_curve()]
#' @examples
#' set.seed(1)
#' curve <- power_curve(alternative_salt_pepper(),
#'   n = 200, n_mc = 4, n_boot = 30, t = 0:2 / 2, threads = 2
#' )
#' curve
#' plot(curve)
#' @export
power_curve <- function(alternative, n = 1000, r = 3, n_mc = 100, n_boot = 1000, t = 0:20 / 20,
                        level = 0.05, search = "local", threads = NULL, checkpoint = NULL, ...,
                        share = FALSE, seed = NULL, progress = interactive()) {
  check_no_dots(...)
  alternatives <- check_alternatives(alternative)
  n_mc <- check_count(n_mc, "n_mc")
  threads <- if (!is.null(threads)) check_threads(threads)
  progress <- check_flag(progress, "progress")
  settings <- list(
    n = check_count(n, "n"), r = check_blocks(r, n), n_boot = check_count(n_boot, "n_boot"),
    t = check_strengths(t), level = check_between(level, "level", 0, 1),
    search = check_search(search), share = check_flag(share, "share"),
    seed = check_seed(seed)
  )
  checkpoint <- if (!is.null(checkpoint)) check_path(checkpoint, "checkpoint")
  run <- function() collect_instances(alternatives, settings, n_mc, threads, checkpoint)
  instances <- if (progress) progressr::with_progress(run(), enable = TRUE) else run()
  curves <- lapply(seq_along(alternatives), function(k) {
    power <- lapply(instances, function(instance) instance$power[, , k])
    new_power_curve(unlist(power), settings)
  })
  if (is.function(alternative)) curves[[1]] else stats::setNames(curves, names(alternatives))
}

check_alternatives <- function(alternative) {
  alternatives <- if (is.function(alternative)) list(alternative) else alternative
  if (!is.list(alternatives) || length(alternatives) == 0 ||
    !all(vapply(alternatives, is.function, logical(1)))) {
    fail(
      "`alternative` must be a function(X), such as alternative_diffuse(), not ",
      describe(alternative), "."
    )
  }
  for (name in c("alternative_diffuse", "alternative_rank_one", "alternative_salt_pepper")) {
    if (any(vapply(alternatives, identical, logical(1), get(name)))) {
      fail("`alternative` must be the result of ", name, "(), not that function itself.")
    }
  }
  alternatives
}

check_strengths <- function(t) {
  if (!is.numeric(t) || length(t) == 0 || !isTRUE(all(t >= 0 & t <= 1)) || anyDuplicated(t)) {
    fail("`t` must be distinct strengths from 0 to 1.")
  }
  as.double(t)
}

check_seed <- function(seed) {
  largest <- .Machine$integer.max
  if (is.null(seed)) sample.int(largest, 1) else check_count(seed, "seed", least = -largest)
}

collect_instances <- function(alternatives, settings, n_mc, threads, checkpoint) {
  streams <- instance_streams(settings$seed, n_mc)
  instances <- if (is.null(checkpoint)) {
    vector("list", n_mc)
  } else {
    load_checkpoint(checkpoint, alternatives, settings, streams)
  }
  unfinished <- function() which(vapply(instances, is.null, logical(1)))
  tick <- progressr::progressor(steps = n_mc)
  tick(amount = n_mc - length(unfinished()))
  failure <- run_instances(unfinished(), alternatives, settings, streams, threads, function(i, x) {
    if (!is.null(checkpoint)) save_instance(checkpoint, i, settings, x)
    instances[[i]] <<- x
    tick()
  })
  if (inherits(failure, "FutureError")) {
    finished <- setdiff(seq_len(n_mc), unfinished())
    if (is.null(checkpoint)) {
      # Beside R's temporary folder, which goes when R does.
      checkpoint <- check_path(tempfile("normalign-", dirname(tempdir())), "checkpoint")
      for (i in finished) save_instance(checkpoint, i, settings, instances[[i]])
    }
    fail(
      "A worker was lost: ", conditionMessage(failure), "\n", length(finished), " of ", n_mc,
      " instances are saved. Start the plan afresh, and repeat the call with checkpoint = ",
      deparse(checkpoint), ", seed = ", settings$seed, ".",
      class = "normalign_lost_worker"
    )
  }
  if (!is.null(failure)) stop(failure)
  instances
}

new_power_curve <- function(power, settings) {
  shape <- c(length(settings$t), length(statistic_names))
  n_mc <- length(power) / prod(shape)
  instances <- array(
    power, c(shape, n_mc),
    list(t = as.character(settings$t), statistic = statistic_names, instance = NULL)
  )
  mean <- as.vector(rowMeans(instances, dims = 2))
  margin <- 1.96 * as.vector(apply(instances, 1:2, stats::sd)) / sqrt(n_mc)
  structure(
    data.frame(
      t = settings$t,
      statistic = factor(rep(statistic_names, each = shape[1]), statistic_names),
      power = mean, lower = mean - margin, upper = mean + margin
    ),
    instances = instances, settings = c(settings, n_mc = n_mc), format_version = 1L,
    class = c("power_curve", "data.frame")
  )
}

#' Align many point sets to their consensus
#'
#' Finds a consensus, and for each set the orthogonal matrix (and if asked the translation and
#' scale) that brings it closest. The consensus is itself fitted under `norm`: under the Frobenius
#' norm each of its points is the mean of the aligned sets' points, and under the robust norm their
#' spatial median. For shapes, give `translate = TRUE, scale = TRUE, reflection = FALSE`.
#'
#' The result does not depend on the order of the sets, except that it faces as the first does. The
#' search is thorough, but has no certificate.
#'
#' @section Scale:
#' Under the Frobenius norm the consensus is the full Procrustes mean, and the sets keep their total
#' sum of squares, as in `shapes::procGPA()`. Under the other norms, each set's scale undoes the
#' scale of the best fit of the consensus to that set. So no set gains by shrinking, however far its
#' outliers lie. The consensus is as large as the median set.
#'
#' @section Missing points:
#' With `missing = "omit"`, a point with an `NA`, or absent from a set, is left out of that set's
#' cost. In `aligned` it is estimated by the consensus, which makes the sets look more alike than
#' they are, and its residual is `NA`. The sets must share enough points to fix each other's poses.
#'
#' @inheritParams procrustes_fit
#' @param sets A list of point sets in any form that [procrustes_fit()] takes, an `n x d x k` array,
#'   a long data frame with a row for each point of each set, or a wide one with a row for each set
#'   and columns such as `x1`, `y1`, `x2` or `nose.x`, `nose.y`.
#' @param norm One of the names in [procrustes_fit()].
#' @param weights One weight for each point.
#' @param cutoff For the last three losses, a distance in the consensus's units. `NULL` estimates
#'   it, which needs half of all the points to be inliers.
#' @param by How rows are matched, as in [procrustes_fit()]. For a long data frame, its column of
#'   points, which is found unasked if it has a name such as `point` or `landmark`.
#' @param set For a long data frame, its column of sets, unless that has a name such as `specimen`.
#' @param missing `"omit"` allows missing points: see below.
#' @param search `"local"` saves the search for better poses than the first that are found.
#' @param max_iter The most rounds of fitting and averaging. `NULL` is 10000.
#' @return A list of class `generalized_procrustes`, with
#'   [methods][predict.generalized_procrustes]:
#' * `consensus` (`n x d`), and `aligned` (`n x d x k`);
#' * `value`: the sum of the sets' robust norms, or else the root of the sum of their squared norms;
#' * `rotation` (`d x d x k`), `scale` and `translation` (`k x d`), used as in [procrustes_fit()];
#' * `missing`, and for a loss with a `cutoff`, `inliers`, both `n x k`;
#' * `converged`, and the `reason` that the search stopped.
#' @examples
#' shape <- matrix(rnorm(24), 12)
#' sets <- lapply(1:8, function(k) shape %*% qr.Q(qr(matrix(rnorm(4), 2))) + rnorm(24, sd = 0.02))
#' sets[[3]][5, ] <- 4
#' sets[[6]][2, ] <- NA
#' fit <- generalized_procrustes(sets, "robust", translate = TRUE, missing = "omit", threads = 2)
#' summary(fit)
#' plot(fit)
#'
#' # One row for each set
#' prcomp(t(apply(fit$aligned, 3, c)))$sdev
#' @export
generalized_procrustes <- function(sets, norm = "frobenius", translate = FALSE, scale = FALSE,
                                   reflection = TRUE, ..., weights = NULL, cutoff = NULL,
                                   by = NULL, set = NULL, missing = c("fail", "omit"),
                                   search = c("global", "local"), max_iter = NULL,
                                   threads = NULL, axes = NULL) {
  check_no_dots(...)
  norm <- check_norm(check_choice(norm, "norm", names(norm_labels)), weights, cutoff)
  options <- fit_options(
    norm, reflection, scale, translate, search,
    cutoff = cutoff, max_iter = max_iter
  )
  threads <- check_threads(threads)
  sets <- read_sets(sets, by, set, check_missing(missing), axes)
  matched <- attr(sets, "matched")
  attr(sets, "matched") <- NULL
  size <- dim(sets)
  consensus <- matrix(NA_real_, size[1], size[2], dimnames = dimnames(sets)[1:2])
  weights <- check_weights(weights, consensus)
  absent <- is.na(colSums(aperm(sets, c(2, 1, 3))))
  seen <- check_seen(absent, set_labels(sets, 1), settled = !is.null(by))
  found <- run_java("generalize", c(options, list(
    sets = sets[seen, , , drop = FALSE], d = size[2], count = size[3],
    weights = as.double(weights[seen]), threads = threads
  )))
  check_placed(found, function(k) paste0("`sets` has sets (", some_of(set_labels(sets, 3)[k]), ")"))
  template <- consensus
  consensus[seen, ] <- found$consensus
  template[seen, ] <- found$template
  fit <- structure(
    c(
      list(consensus = consensus, aligned = NULL, value = found$value),
      read_poses(found, size[2], dimnames(sets)[[3]]),
      list(
        missing = absent, cutoff = nan_as_na(found$cutoff),
        converged = found$converged, reason = found$reason, norm = norm, weights = weights,
        options = c(translate = translate, scale = scale, reflection = reflection), by = by,
        template = template, matched = matched, format_version = 1L
      )
    ),
    class = "generalized_procrustes"
  )
  for (k in seq_len(size[3])) sets[, , k] <- move_set(fit, k, sets[, , k], consensus)
  fit$aligned <- sets
  if (norm %in% cutoff_norms) fit$inliers <- set_distances(fit) <= fit$cutoff
  check_consensus(fit)
  fit
}

check_seen <- function(absent, labels, settled) {
  seen <- rowSums(!absent) > 0
  if (!any(absent)) {
    return(seen)
  }
  if (!any(seen)) fail("`sets` has no complete point.")
  if (!all(seen)) caution("No set has the points ", some_of(labels[!seen]), ", so they stay NA.")
  alike <- Filter(
    function(rows) length(rows) > 1 && all(colSums(!absent[rows, ]) <= 1),
    if (!settled) split(seq_along(labels), fold_spelling(labels))
  )
  if (length(alike) > 0) {
    tell(
      "point_spellings", "The points ", quoted(labels[alike[[1]]]),
      if (length(alike) > 1) paste0(" (and ", length(alike) - 1, " more such pairs)"), " may be misspelt"
    )
  }
  seen
}

check_placed <- function(found, subject) {
  if ("unplaced" %in% names(found)) {
    fail(subject(found$unplaced + 1), " that cannot be placed: ", found$reason, ".")
  }
}

read_poses <- function(found, d, names = NULL) {
  count <- length(found$scale)
  list(
    rotation = array(found$rotation, c(d, d, count), if (!is.null(names)) list(NULL, NULL, names)),
    scale = stats::setNames(found$scale, names),
    translation = matrix(found$translation, count, byrow = TRUE, dimnames = list(names, NULL))
  )
}

# A missing point takes its place in the consensus.
move_set <- function(poses, k, points, consensus) {
  dim(points) <- dim(consensus)
  moved <- poses$scale[[k]] * (points %*% poses$rotation[, , k]) +
    rep(poses$translation[k, ], each = nrow(points))
  if (anyNA(moved)) moved[is.na(moved)] <- consensus[is.na(moved)]
  moved
}

check_consensus <- function(fit) {
  if (!fit$converged) {
    caution(
      "This fit is not to be trusted: ", fit$reason, ". Check that the rows correspond",
      if (!is.na(fit$cutoff)) " and that `cutoff` suits the noise", ", or raise `max_iter`.",
      class = "normalign_consensus"
    )
  }
}

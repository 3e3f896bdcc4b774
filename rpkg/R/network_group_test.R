#' Test whether groups of networks differ
#'
#' Compares two or more groups of networks on the same vertices, such as patients and controls, by
#' giving whole networks other labels. So it allows for the differences between individuals, and
#' for any dependence between the edges of one network. Its level is exact if the networks of a
#' stratum are exchangeable. As in any analysis of variance, groups of unequal size that differ only
#' in spread can also be told apart.
#'
#' Each network is described by its rows `A %*% U`, where `U` holds the leading vectors of the
#' unfolded [joint_embedding()]. Each of four components is the R^2 of the groups: for the total
#' weight (`density`), for all entries (`dyads`), for all those rows (`positions`), and for the
#' best single row (`vertex`). They are combined, and vertices are tested, as in [network_test()].
#'
#' @inheritParams network_test
#' @inheritParams network_distances
#' @param graphs A list of networks in any form that [as_adjacency()] takes, or a 3-D array.
#' @param group Each network's group. If it has the names of `graphs`, it is matched by them.
#' @param d The number of dimensions. `NULL` takes those of [choose_dimension()], at most 10.
#' @param n_perm The number of random relabellings. If no more than that exist, all are used.
#' @param ... Options of [as_adjacency()].
#' @param strata For a paired or blocked design, each network's subject or block. Labels are then
#'   exchanged only within those, and R^2 is a share of the variation within them.
#' @return An `htest`, of class `network_group_test`. Its `estimate` is the R^2 of the positions.
#'   `components`, `vertices`, `observed` and `null` are as in [network_test()], but a vertex's
#'   statistic is its R^2. `networks` has each one's group and first two principal coordinates, and
#'   `exact` tells whether every relabelling was used.
#' @examples
#' subject <- function(split) {
#'   sample_rdpg(cbind(0.6, rep(c(-split, split), each = 30)) + rnorm(120, sd = 0.03))
#' }
#' graphs <- lapply(rep(c(0.3, 0.38), each = 6), subject)
#' test <- network_group_test(graphs, rep(c("control", "treated"), each = 6), threads = 2)
#' test
#' plot(test)
#' @export
network_group_test <- function(graphs, group, d = NULL, n_perm = 999, ..., strata = NULL,
                               transform = "none", match = c("exact", "union", "intersection"),
                               threads = NULL, progress = interactive()) {
  data_name <- paste(short_label(substitute(graphs)), "by", short_label(substitute(group)))
  n_perm <- check_resamples(n_perm, "n_perm", 400)
  transform <- check_transform(transform)
  threads <- check_threads(threads)
  local_threads(threads)
  graphs <- read_series(graphs, match, 2, ...)
  check_fits(80 * length(graphs)^2, "A test of so many `graphs`")
  group <- check_labels(group, "group", length(graphs), "networks", names(graphs))
  strata <- check_strata(strata, length(graphs), "networks", names(graphs))
  others <- count_relabellings(group, strata) - 1
  exact <- others <= n_perm
  n_perm <- min(n_perm, others)
  directed <- isTRUE(list(...)$directed) || any_directed(graphs)
  graphs <- in_unit_range(transform_weights(graphs, transform))
  d <- joint_dimension(d, graphs, most_test_dimensions)
  basis <- do.call(rbind, lapply(unfolded_bases(graphs, d, directed, 1e-6), `[[`, "positions"))
  entries <- stacked_entries(graphs)
  found <- with_bar(progress, n_perm, function(tick) {
    run_java("relabel_networks", c(as_links(entries, nrow(graphs[[1]]), directed), list(
      basis = basis, d = d, strata = as.integer(strata), labels = as.integer(group) - 1L,
      grams = network_grams(entries, nrow(graphs[[1]]), strata), gram_count = 2,
      draws = if (exact) 0 else n_perm, seed = draw_java_seed(), threads = threads
    )), tick = tick)
  })
  components <- c("density", "dyads", "positions", "vertex")
  result <- read_resamples(found, components, point_labels(graphs[[1]]))
  structure(
    c(result, list(
      estimate = c(`R^2` = result$observed[["positions"]]),
      parameter = c(d = d, n_perm = n_perm), data.name = data_name,
      method = paste0("Permutation test of groups of networks", if (exact) " (every relabelling)"),
      alternative = "the groups differ", exact = exact,
      networks = network_coordinates(found$gram, group, names(graphs))
    )),
    class = c("network_group_test", "htest")
  )
}

count_relabellings <- function(group, strata) {
  if (nlevels(group) < 2) {
    fail("`group` must have at least two levels, but every network is ", quoted(levels(group)), ".")
  }
  if (nlevels(group) == length(group)) {
    fail("`group` gives each network a group of its own. For two networks, use network_test().")
  }
  counts <- table(strata, group)
  total <- round(exp(sum(lfactorial(rowSums(counts))) - sum(lfactorial(counts))))
  if (total == 1) {
    fail(
      "No stratum has networks of two groups, so `strata` leaves nothing to exchange. If subjects ",
      "are nested in groups, test one network for each, such as its mean."
    )
  }
  # Groups of the same sizes can trade names, which changes no statistic.
  alike <- table(apply(counts, 2, paste, collapse = " "))
  least <- exp(sum(lfactorial(alike)) - log(total))
  if (least > 0.05 + 1e-9) {
    caution(
      "`group` has only ", total, " relabellings, so the p-value cannot be below ",
      signif(least, 3), ". More networks are needed to reach 0.05.",
      class = "normalign_few"
    )
  }
  total
}

# Inner products between the networks, centred within strata: of their totals, then their entries.
network_grams <- function(entries, n, strata) {
  key <- entries$i * as.double(n) + entries$j
  cells <- Matrix::sparseMatrix(
    match(key, key), entries$unit,
    x = entries$x, dims = c(length(key), length(strata))
  )
  together <- outer(strata, strata, "==")
  centring <- diag(length(strata)) - together / rowSums(together)
  grams <- list(tcrossprod(Matrix::colSums(cells)), as.matrix(Matrix::crossprod(cells)))
  unlist(lapply(grams, function(gram) {
    centred <- centring %*% gram %*% centring
    if (sum(diag(centred)) > 1e-13 * sum(diag(gram))) centred else 0 * centred
  }))
}

network_coordinates <- function(gram, group, names) {
  axes <- eigen(matrix(gram, length(group)), symmetric = TRUE)
  shares <- pmax(axes$values, 0) / max(sum(axes$values), .Machine$double.xmin)
  structure(
    data.frame(
      network = if (is.null(names)) as.character(seq_along(group)) else names, group = group,
      axis_1 = axes$vectors[, 1] * sqrt(shares[1]), axis_2 = axes$vectors[, 2] * sqrt(shares[2])
    ),
    shares = shares[1:2]
  )
}

#' @export
print.network_group_test <- function(x, ...) {
  NextMethod()
  print_findings(x)
  invisible(x)
}

#' @rdname network_group_test
#' @param x A result of `network_group_test()`. Its plot shows the networks by group, and the 20
#'   vertices that differ most.
#' @export
plot.network_group_test <- function(x, ...) {
  axes <- sprintf("Axis %d (%.0f%%)", 1:2, 100 * attr(x$networks, "shares"))
  show_plots(list(
    networks = ggplot2::ggplot(x$networks, ggplot2::aes(.data$axis_1, .data$axis_2)) +
      ggplot2::geom_point(ggplot2::aes(colour = .data$group), size = 2.5) +
      ggplot2::labs(x = axes[1], y = axes[2], colour = NULL, subtitle = "Networks"),
    vertices = vertex_plot(x, "R^2 of the groups")
  ))
}

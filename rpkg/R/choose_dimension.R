#' Choose an embedding dimension
#'
#' Counts the eigenvalues that stand clear of the noise, and also finds the first elbow of Zhu and
#' Ghodsi's profile likelihood. `plot()` draws the scree plot.
#'
#' The noise edge is 1.05 times the largest eigenvalue of three copies of the network whose edges
#' have random signs, shrunk to the variance that the degrees imply. So it allows for sparsity and
#' for hubs. It errs high for dense networks with strong blocks. The signs are fixed: the result is
#' deterministic, and R's random stream is left alone.
#'
#' Above 5000 vertices, the eigenvalues inside the noise are found only to about 1%.
#'
#' For several networks the eigenvalues are those of their mean. The edge is then where a dimension
#' shows in the mean if it is just clear in one network. The mean blurs a dimension in which the
#' networks differ, so one beyond `1.1 + 6 / n` times a single network's own edge counts too.
#'
#' @inheritParams ase
#' @inheritParams rdpg_test
#' @param A A network, or a list or 3-D array of networks on the same vertices.
#' @param max_d How many eigenvalues to look at.
#' @param x A result of `choose_dimension()`.
#' @return A list of class `dimension_choice`: `clear`, the number of dimensions clear of the noise;
#'   `d`, the same but at least 1; `elbow`; the signed `values`; and their `noise_edge`.
#' @examples
#' X <- cbind(0.6, rep(c(-0.4, 0.4), each = 100))
#' choice <- choose_dimension(sample_rdpg(X))
#' choice
#' plot(choice)
#' @export
choose_dimension <- function(A, ..., max_d = 20, match = c("exact", "union", "intersection"),
                             threads = NULL) {
  local_threads(threads)
  max_d <- check_count(max_d, "max_d")
  graphs <- if (is_network_series(A)) {
    read_series(A, match, 1, ...)
  } else {
    list(read_network(A, "A", ...))
  }
  choice <- scree(graphs, max_d)
  choice$reading <- describe_graphs(graphs)
  choice
}

scree <- function(graphs, count, edge = noise_edge(graphs)) {
  values <- leading_values(mean_network(graphs), count, edge)
  clear <- sum(abs(values) > edge)
  # The margin makes this rare for networks of one distribution, which keeps the test's level.
  for (A in if (length(graphs) > 1) graphs) {
    if (clear == length(values)) break
    own_edge <- (1.1 + 6 / nrow(A)) * noise_edge(list(A))
    if (abs(leading_values(A, clear + 1, own_edge)[clear + 1]) > own_edge) {
      clear <- sum(abs(leading_values(A, count, own_edge)) > own_edge)
    }
  }
  structure(
    list(
      d = max(1L, clear), clear = clear, elbow = elbow(abs(values)), values = values,
      noise_edge = edge
    ),
    class = "dimension_choice"
  )
}

# In a large network the values below `edge` are packed so closely that resolving them would take
# nearly all the time. They are then found to about 1%.
leading_values <- function(A, count, edge, tolerance = 1e-4) {
  count <- min(count, nrow(A))
  values <- if (nrow(A) > 5000 && count <= 100) {
    options <- list(count = count, edge = edge, threads = eigen_threads(A))
    run_java("scree", c(compressed_slots(A), options))$values
  }
  if (length(values) == count) values else decompose_network(A, count, FALSE, tolerance)$values
}

# It depends on the networks only through their sums, which dealing edges between them leaves alone.
noise_edge <- function(graphs) {
  unit <- largest_weight(graphs)
  mean <- mean_network(graphs, function(x) x / unit)
  squares <- mean_network(graphs, function(x) (x / unit)^2)
  unit * moment_edge(mean, squares) * edge_ratio(length(graphs))
}

# The edge for one network, from the mean of the entries and of their squares.
moment_edge <- function(mean, squares) {
  entries <- triplets(squares)
  if (length(entries$x) == 0) {
    return(0)
  }
  by_degrees <- function(M) {
    unname(Matrix::rowSums(M)[entries$i] * Matrix::colSums(M)[entries$j]) / sum(M)
  }
  explained <- if (min(mean@x, 0) < 0) 0 else by_degrees(mean)^2 / by_degrees(squares)
  deviations <- sqrt(entries$x * pmax(0, 1 - explained, na.rm = TRUE))
  pair <- if (is_undirected(squares)) {
    places <- seq_along(deviations)
    pmin(places, Matrix::t(map_weights(squares, function(x) places))@x)
  } else {
    seq_along(deviations)
  }
  largest <- with_stream(instance_streams(1, 1)[[1]], replicate(3, {
    squares@x <- deviations * sign(stats::runif(length(pair)) - 0.5)[pair]
    abs(leading_values(squares, 1, Inf, 1e-3))
  }))
  1.05 * max(largest)
}

# The edge for the mean of k networks, over that for one. With noise s, an eigenvalue l shows as
# l + s^2 / l. The one that shows at 2.1 s is l = 1.37 s, and the mean has noise s / sqrt(k).
edge_ratio <- function(k) (1.37 + 0.73 / k) / 2.1

# With one variance for both groups, the likeliest split has the least sum of squares.
elbow <- function(values) {
  if (length(values) < 2) {
    return(1L)
  }
  spread <- function(x) sum((x - mean(x))^2)
  within <- function(k) spread(values[seq_len(k)]) + spread(values[-seq_len(k)])
  which.min(vapply(seq_len(length(values) - 1), within, numeric(1)))
}

# Settles `d`, which may be NULL or "elbow", and keeps the eigenvalues behind the choice.
settle_dimension <- function(d, graphs, most = Inf) {
  n <- nrow(graphs[[1]])
  if (identical(d, "elbow")) {
    choice <- scree(graphs, 20)
    return(list(d = choice$elbow, scree = choice))
  }
  if (!is.null(d)) {
    d <- check_dimension(d, n)
    return(list(d = d, scree = scree(graphs, d)))
  }
  choice <- scree(graphs, 3)
  while (choice$d == length(choice$values) && choice$d < min(n, most)) {
    choice <- scree(graphs, 2 * choice$d, choice$noise_edge)
  }
  list(d = as.integer(min(choice$d, most)), scree = choice)
}

#' @export
print.dimension_choice <- function(x, ...) {
  clear <- sum(abs(x$values) > x$noise_edge)
  writeLines(c(
    reading_lines(x),
    sprintf(
      "Eigenvalues clear of the noise edge (%.3g): %d of the first %d", x$noise_edge, clear,
      length(x$values)
    ),
    paste("Zhu-Ghodsi elbow:", x$elbow),
    paste("Eigenvalues:", some_of(signif(x$values, 3), 10)),
    clear_alone(x)
  ))
  invisible(x)
}

clear_alone <- function(choice) {
  if (choice$clear > sum(abs(choice$values) > choice$noise_edge)) {
    paste("Those are of the mean network. Dimensions clear in one network alone:", choice$clear)
  }
}

#' @rdname choose_dimension
#' @export
plot.dimension_choice <- function(x, ...) show_plots(choice_panels(x))

choice_panels <- function(x) {
  values <- data.frame(
    index = seq_along(x$values), size = abs(x$values),
    sign = ifelse(x$values < 0, "negative", "positive")
  )
  list(
    ggplot2::ggplot(values, ggplot2::aes(.data$index, .data$size)) +
      ggplot2::geom_hline(yintercept = x$noise_edge, linetype = "dashed") +
      ggplot2::geom_vline(xintercept = x$elbow + 0.5, linetype = "dotted") +
      ggplot2::geom_point(ggplot2::aes(shape = .data$sign), size = 2) +
      ggplot2::scale_shape_manual(
        NULL, values = c(positive = 16, negative = 1), limits = c("positive", "negative")
      ) +
      ggplot2::scale_x_continuous(breaks = whole_breaks) +
      ggplot2::expand_limits(y = 0) +
      ggplot2::labs(
        x = "Dimension", y = "|Eigenvalue|",
        subtitle = "Dashed: the noise edge. Dotted: the elbow."
      )
  )
}

#' @export
print.rdpg_test <- function(x, ...) {
  NextMethod()
  writeLines(reading_lines(x))
  print(signif(rbind(statistic = x$statistics, `p-value` = x$p_values), 4))
  values <- x$dimension$values[seq_len(x$parameter[["d"]])]
  writeLines(c(
    "",
    sprintf(
      "Dimensions used: the leading %d (eigenvalues: %s; noise edge: %.3g)", length(values),
      some_of(signif(values, 3), 8), x$dimension$noise_edge
    ),
    clear_alone(x$dimension),
    sprintf(
      "Estimated probabilities outside [0, 1]: %.1f%% of A1's, %.1f%% of A2's",
      100 * x$clipped[[1]], 100 * x$clipped[[2]]
    )
  ))
  invisible(x)
}

#' @rdname rdpg_test
#' @param x A result of `rdpg_test()`. Its plot shows each statistic against its null sample, and
#'   the vertices that moved most.
#' @export
plot.rdpg_test <- function(x, ...) show_plots(rdpg_panels(x))

rdpg_panels <- function(x) {
  labels <- sprintf("list(%s, italic(p) == '%.3g')", typeset_statistics, x$p_values)
  panels <- factor(labels, labels)
  null <- do.call(rbind, x$null)
  samples <- data.frame(value = as.vector(null), panel = rep(panels, each = nrow(null)))
  moved <- utils::head(sort(x$movement, decreasing = TRUE), 20)
  vertices <- data.frame(vertex = factor(names(moved), rev(names(moved))), distance = unname(moved))
  list(
    null = ggplot2::ggplot(samples, ggplot2::aes(.data$value)) +
      ggplot2::geom_histogram(bins = 40, fill = plot_colours[["grey"]]) +
      ggplot2::geom_vline(
        ggplot2::aes(xintercept = .data$value),
        data = data.frame(value = unname(x$statistics), panel = panels),
        colour = plot_colours[["red"]]
      ) +
      ggplot2::facet_wrap(
        ggplot2::vars(.data$panel), ncol = 2, scales = "free", labeller = ggplot2::label_parsed
      ) +
      ggplot2::scale_x_continuous(n.breaks = 4, guide = ggplot2::guide_axis(check.overlap = TRUE)) +
      ggplot2::scale_y_continuous(NULL, breaks = NULL) +
      ggplot2::labs(x = NULL, subtitle = "Observed, against the null sample"),
    vertices = ggplot2::ggplot(vertices, ggplot2::aes(.data$distance, .data$vertex)) +
      ggplot2::geom_col(fill = plot_colours[["grey"]]) +
      ggplot2::scale_y_discrete(
        labels = short_names, guide = ggplot2::guide_axis(check.overlap = TRUE)
      ) +
      ggplot2::geom_vline(xintercept = stats::median(x$movement), linetype = "dashed") +
      ggplot2::labs(x = "Distance (dashed: the median)", y = "Vertex", subtitle = "Moved most")
  )
}

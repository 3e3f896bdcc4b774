#' Plot a Procrustes fit
#'
#' * `"arrows"` draws an arrow from each moved point to its target. Above two dimensions it shows
#'   the first two principal axes of `X`.
#' * `"residuals"` shows each point's distance from its target.
#' * `"costs"`, for two dimensions, shows the three norms as the fit is turned through a full
#'   circle, with each one's minimum on that circle marked.
#'
#' Outliers are coloured and labelled: the points beyond the fit's `cutoff`, or without one, those
#' more than three median absolute deviations above the median distance.
#'
#' @param x A result of [procrustes_fit()].
#' @param which The panels to draw, side by side.
#' @param ... Ignored.
#' @return The ggplot, or a list of them, invisibly.
#' @examples
#' X <- matrix(rnorm(40), 20)
#' Y <- X[, 2:1] + rnorm(40, sd = 0.05)
#' Y[3, ] <- Y[3, ] + 2
#' fit <- procrustes_fit(X, Y, "robust")
#' plot(fit)
#' plot(fit, "costs")
#' @export
plot.procrustes_fit <- function(x, which = c("arrows", "residuals"), ...) {
  panels <- list(arrows = arrow_plot, residuals = residual_plot, costs = cost_plot)
  which <- check_choices(which, "which", names(panels))
  show_plots(lapply(panels[which], function(panel) panel(used_fit(x))))
}

# Far above the median, by more than rounding in data of this size.
is_outlying <- function(distance, data) {
  known <- distance[!is.na(distance)]
  distance > stats::median(known) + 3 * stats::mad(known) + 1e-8 * max(abs(data), na.rm = TRUE)
}

marked_points <- function(distance, labels, inliers, data) {
  outlier <- unname(if (is.null(inliers)) is_outlying(distance, data) else !inliers)
  data.frame(
    index = seq_along(distance), label = labels, distance = unname(distance),
    kind = factor(outlier, c(FALSE, TRUE), c("inlier", "outlier")),
    named = outlier & rank(-distance, ties.method = "first") <= 10
  )
}

fit_points <- function(fit) marked_points(distances(fit), point_labels(fit$X), fit$inliers, fit$X)

plane_of <- function(points) {
  d <- ncol(points)
  if (d > 2) svd(scale(points, scale = FALSE), nu = 0, nv = 2)$v else diag(1, d, 2)
}

plane_layers <- function(d, subtitle) {
  axes <- paste(if (d > 2) "Principal axis" else "Dimension", 1:2)
  list(
    ggplot2::coord_equal(clip = "off"), ggplot2::labs(x = axes[1], y = axes[2], subtitle = subtitle)
  )
}

outlier_layers <- function() {
  list(
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      data = function(rows) rows[rows$named, ], vjust = -0.7, size = 3, show.legend = FALSE
    ),
    ggplot2::scale_colour_manual(
      NULL,
      values = c(inlier = "grey30", outlier = "#D55E00"), breaks = "outlier"
    )
  )
}

arrow_plot <- function(fit) {
  view <- plane_of(fit$X)
  ends <- stats::setNames(
    as.data.frame(unname(cbind(fit$X %*% view, stats::fitted(fit) %*% view))),
    c("x", "y", "from_x", "from_y")
  )
  points <- cbind(fit_points(fit), ends)
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y, colour = .data$kind)) +
    ggplot2::geom_point(ggplot2::aes(.data$from_x, .data$from_y), shape = 1) +
    ggplot2::geom_segment(
      ggplot2::aes(.data$from_x, .data$from_y, xend = .data$x, yend = .data$y),
      data = points[points$distance > 1e-3 * max(points$distance), ],
      arrow = grid::arrow(length = grid::unit(1.5, "mm")), show.legend = FALSE
    ) +
    outlier_layers() +
    plane_layers(ncol(fit$X), "From the moved Y to X")
}

residual_plot <- function(fit) distance_plot(fit_points(fit), fit$cutoff, "Point", "Residuals")

distance_plot <- function(points, cutoff, axis, subtitle) {
  ggplot2::ggplot(points, ggplot2::aes(.data$index, .data$distance, colour = .data$kind)) +
    ggplot2::geom_segment(ggplot2::aes(xend = .data$index, yend = 0), show.legend = FALSE) +
    ggplot2::geom_point() +
    ggplot2::geom_hline(yintercept = cutoff[!is.na(cutoff)], linetype = "dashed") +
    outlier_layers() +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(c(0.05, 0.12))) +
    ggplot2::labs(x = axis, y = "Distance", subtitle = subtitle)
}

cost_plot <- function(fit) {
  if (ncol(fit$X) != 2) {
    fail("`which = \"costs\"` needs two dimensions, and this fit has ", ncol(fit$X), ".")
  }
  weights <- if (is.null(fit$weights)) 1 else fit$weights
  pivot <- if (fit$options[["translate"]]) colMeans(stats::fitted(fit)) else c(0, 0)
  target <- sweep(fit$X, 2, pivot)
  moved <- sweep(stats::fitted(fit), 2, pivot)
  angles <- seq(-pi, pi, length.out = 1441)
  costs <- vapply(angles, function(angle) {
    E <- target - moved %*% matrix(c(cos(angle), -sin(angle), sin(angle), cos(angle)), 2)
    weighted <- sqrt(weights) * E
    c(norm(weighted, "F"), norm(weighted, "2"), sum(weights * sqrt(rowSums(E^2))))
  }, numeric(3))
  norms <- c("Frobenius", "Spectral", "Robust")
  curves <- data.frame(angle = rep(angles, each = 3), norm = factor(norms, norms), cost = c(costs))
  minima <- curves[3 * apply(costs, 1, which.min) - 2:0, ]
  ggplot2::ggplot(curves, ggplot2::aes(.data$angle, .data$cost, colour = .data$norm)) +
    ggplot2::geom_line() +
    ggplot2::geom_point(data = minima) +
    ggplot2::facet_grid(rows = ggplot2::vars(.data$norm), scales = "free_y") +
    ggplot2::scale_colour_manual(values = unname(statistic_colours[1:3]), guide = "none") +
    ggplot2::labs(x = "Turn away from the fit, in radians", y = "Cost")
}

#' @rdname predict.generalized_procrustes
#' @export
plot.generalized_procrustes <- function(x, ...) show_plots(consensus_panels(x))

consensus_panels <- function(x) {
  structure(list(aligned = aligned_plot(x), sets = set_plot(x)), wide = is_wide(x$consensus))
}

aligned_plot <- function(fit) {
  d <- ncol(fit$consensus)
  consensus <- fit$consensus[!is.na(fit$consensus[, 1]), , drop = FALSE]
  view <- plane_of(consensus)
  flat <- function(points) stats::setNames(as.data.frame(unname(points %*% view)), c("x", "y"))
  distance <- set_distances(fit)
  labels <- set_labels(fit$aligned, 3)[col(distance)]
  points <- cbind(
    marked_points(c(distance), labels, outlying_landmarks(fit, distance), most = 3),
    flat(matrix(aperm(fit$aligned, c(1, 3, 2)), ncol = d))
  )
  ggplot2::ggplot(points[!fit$missing, ], ggplot2::aes(.data$x, .data$y, colour = .data$kind)) +
    ggplot2::geom_point(size = 0.7, alpha = max(0.15, min(0.9, 30 / ncol(distance)))) +
    ggplot2::geom_point(data = function(rows) rows[rows$kind == "outlier", ], size = 1) +
    ggplot2::geom_point(
      data = flat(consensus), shape = 21, colour = "white", fill = plot_colours[["blue"]],
      size = if (nrow(consensus) > 40) 1.5 else 2.2
    ) +
    outlier_layers(inlier = "grey") +
    plane_layers(consensus, "Sets, and their consensus in blue")
}

# Landmarks differ in spread, so with enough sets a point must also be far for its own landmark.
outlying_landmarks <- function(fit, distance) {
  if (!is.null(fit$inliers)) {
    return(!c(fit$inliers))
  }
  far <- is_outlying(distance, fit$consensus)
  for (k in which(rowSums(!is.na(distance)) >= 15)) {
    far[k, ] <- far[k, ] & is_outlying(distance[k, ], fit$consensus, length(distance))
  }
  c(far)
}

set_plot <- function(fit) {
  sets <- summary(fit)$sets
  points <- marked_points(sets$distance, sets$set, sets$outlier)
  # Among a few sets none can be called an outlier, but the reader still wants the farthest.
  points$named[1] <- TRUE
  distance_plot(points, NA, "Set, farthest first", "Typical distances")
}

# What the package's plots share.

# Okabe and Ito's colours. A hatted statistic has its minimum's colour.
statistic_colours <- c(
  T_F = "#E69F00", T_S = "#0072B2", T_R = "#009E73", T_S_hat = "#0072B2", T_R_hat = "#009E73"
)

# Importing it would load ggplot2 with the package, and in every helper of a fork.
utils::globalVariables(".data")

whole_breaks <- function(limits) unique(round(pretty(limits)))

# Draws at once, as plot() should inside a loop or a script, and returns the ggplots for changes.
show_plots <- function(plots) {
  plots <- lapply(plots, function(plot) {
    plot + ggplot2::theme_bw() + ggplot2::theme(legend.position = "bottom")
  })
  grid::grid.newpage()
  width <- 1 / length(plots)
  for (k in seq_along(plots)) {
    print(plots[[k]], vp = grid::viewport(x = (k - 0.5) * width, width = width))
  }
  invisible(if (length(plots) == 1) plots[[1]] else plots)
}

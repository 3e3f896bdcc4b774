describe_shortness <- function(x) {
  paste0(
    "The series is too short for its dependence: it would need at least ", x$dependence$least,
    " networks to tell a change from slow wandering, so there is no p-value.",
    if (x$drift) " A steady drift explains it as well as a step does."
  )
}

#' @export
print.network_changes <- function(x, ...) {
  findings <- lapply(seq_len(nrow(x$changes)), function(k) {
    change <- x$changes[k, ]
    vertices <- x$vertices[which(x$vertices$after == change$after & x$vertices$p_value <= 0.05), ]
    paste(c(
      sprintf(
        "After network %d%s, plausibly %d to %d (p = %.3g): most clearly in %s.", change$after,
        if (identical(x$times, seq_along(x$times))) "" else paste0(" (", format(change$time), ")"),
        change$earliest, change$latest, change$p_value, component_findings[[change$component]]
      ),
      if (change$drift) "A steady drift explains it as well as a step does.",
      listing("Vertices", vertices$vertex[order(-vertices$statistic)])
    ), collapse = " ")
  })
  writeLines(strwrap(exdent = 2, c(
    "Changes in a series of networks", x$reading,
    if (!is.null(x$cycle)) paste("A cycle of", x$cycle, "steps was taken out."),
    describe_dependence(x$dependence),
    if (isTRUE(x$dependence$own_density)) {
      paste(
        "The density varies by itself. So a change in it counts only if it is more abrupt than",
        "wandering, and the other components are tested given the density."
      )
    },
    "",
    if (is.na(x$p.value)) describe_shortness(x) else sprintf("Any change: p = %.3g", x$p.value),
    unlist(findings),
    if ("density" %in% x$changes$component) {
      "Beware: a density that only wandered slowly passed for a change in up to 26% of our trials."
    },
    if (isTRUE(x$p.value > 0.05)) {
      "No change was found at level 0.05. That does not show that there is none."
    }
  )))
  invisible(x)
}

#' @rdname network_changes
#' @param x A result of `network_changes()`. Its plot shows the scans over time, with each change
#'   and its range marked.
#' @export
plot.network_changes <- function(x, ...) show_plots(scan_plot(x))

scan_plot <- function(x) {
  ranges <- data.frame(
    from = x$times[x$changes$earliest], to = x$times[x$changes$latest], time = x$changes$time
  )
  ggplot2::ggplot(x$scan) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to), ranges, ymin = -Inf, ymax = Inf,
      fill = "grey85"
    ) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$time), ranges, linetype = "dashed") +
    ggplot2::geom_line(ggplot2::aes(.data$time, .data$value, colour = .data$component)) +
    group_colours(4) +
    ggplot2::labs(
      x = "Time", y = "Before against after",
      subtitle = if (nrow(ranges) > 0) "Dashed: the changes found" else "No change was found"
    )
}

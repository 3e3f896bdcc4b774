component_findings <- c(
  density = "the total number or weight of edges", edges = "the number of edges",
  reciprocity = "how often ties are returned", degrees = "how active the vertices are",
  blocks = "how tightly the groups of vertices are tied", positions = "the vertices' positions",
  vertex = "single vertices", spectral = "a pattern among some of the vertices",
  dyads = "the individual edges", edge = "single edges", subnetwork = "a connected set of edges"
)

#' @export
print.network_test <- function(x, ...) {
  NextMethod()
  print_findings(x)
  amount <- function(row, what) {
    sizes <- trimws(format(x$totals[row, ], digits = 6, drop0trailing = TRUE))
    paste0(what, ": ", sizes[1], " in A1 and ", sizes[2], " in A2.")
  }
  found <- x$components$component[x$components$p_value <= 0.05]
  writeLines(strwrap(exdent = 2, c(
    amount("edges", "Edges"),
    if (any(x$totals["edges", ] != x$totals["weight", ])) amount("weight", "Total weight"),
    if (!is.null(x$kept)) {
      sprintf("Thinning kept %.3g%% of %s.", 100 * min(x$kept), names(which.min(x$kept)))
    },
    if ("density" %in% found && length(found) > 1) {
      "Density alone moves the other components too: hypothesis = \"scale\" sets it aside."
    },
    if (length(found) > 0) {
      "This is about these two networks. To compare kinds of network, use network_group_test()."
    }
  )))
  invisible(x)
}

print_findings <- function(x) {
  table <- x$components
  writeLines(c(reading_lines(x), if (!is.null(x[["reading"]])) ""))
  print(table, digits = 3, row.names = FALSE)
  table <- table[table$p_value <= 0.05, ]
  found <- table$component[order(table$p_value, -table$statistic)]
  flagged <- strongest_vertices(x)
  flagged <- flagged$vertex[flagged$p_value <= 0.05]
  writeLines(strwrap(exdent = 2, c(
    "",
    if (length(found) == 0) {
      "No difference was found at level 0.05. That does not show that there is none."
    } else {
      paste0(
        "At level 0.05 they differ, most clearly first, in: ",
        paste0(component_findings[found], " (", found, ")", collapse = "; "), "."
      )
    },
    if (length(flagged) == 0) {
      "No single vertex stands out."
    } else {
      paste0("Vertices that differ (", length(flagged), "): ", some_of(flagged, 10), ".")
    }
  )))
}

strongest_vertices <- function(x) x$vertices[order(x$vertices$p_value, -x$vertices$statistic), ]

#' @rdname network_test
#' @param x A result of `network_test()`. Its plot shows the components, and the 20 vertices that
#'   differ most.
#' @export
plot.network_test <- function(x, ...) show_plots(test_panels(x))

test_panels <- function(x) {
  list(
    components = significance_plot(
      x$components, "component", "Deviations above chance", "Kinds of change"
    ),
    vertices = vertex_plot(x, "Change, over chance")
  )
}

vertex_plot <- function(x, axis) {
  significance_plot(utils::head(strongest_vertices(x), 20), "vertex", axis, "Vertices")
}

significance_plot <- function(table, column, axis, subtitle) {
  table$label <- factor(table[[column]], rev(table[[column]]))
  table$found <- factor(table$p_value <= 0.05, c(TRUE, FALSE), c("p <= 0.05", "p > 0.05"))
  ggplot2::ggplot(table, ggplot2::aes(.data$statistic, .data$label, fill = .data$found)) +
    ggplot2::geom_col() +
    ggplot2::scale_fill_manual(
      values = colours_of(`p <= 0.05` = "red", `p > 0.05` = "grey"), guide = "none"
    ) +
    ggplot2::scale_y_discrete(
      labels = short_names, guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(
      x = axis, y = NULL, subtitle = subtitle,
      caption = if (any(table$p_value <= 0.05, na.rm = TRUE)) {
        expression("In colour: adjusted" ~ italic(p) <= 0.05)
      } else {
        expression("None has adjusted" ~ italic(p) <= 0.05)
      }
    )
}

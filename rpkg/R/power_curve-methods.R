# Printing, plotting and writing power curves.

has_curve_columns <- function(x) {
  is.data.frame(x) && all(c("t", "statistic", "power", "lower", "upper") %in% names(x))
}

#' @rdname power_curve
#' @param x A power curve.
#' @export
print.power_curve <- function(x, ...) {
  settings <- attr(x, "settings")
  if (is.null(settings) || !has_curve_columns(x) || nrow(x) != 5 * length(settings$t)) {
    return(NextMethod())
  }
  cat(sprintf(
    "Power at level %g: n = %d, r = %d, %d instances of %d pairs, %s search\n",
    settings$level, settings$n, settings$r, settings$n_mc, settings$n_boot, settings$search
  ))
  print(round(tapply(x$power, list(t = x$t, statistic = x$statistic), mean), 3))
  if (settings$n_mc > 1) {
    cat(sprintf("The 95%% bands are at most +/- %.3f.\n", max(x$upper - x$power)))
  }
  invisible(x)
}

#' @rdname power_curve
#' @export
plot.power_curve <- function(x, ...) show_plots(power_panels(x))

power_panels <- function(x) {
  typeset <- function(names) parse(text = typeset_statistics[as.character(names)])
  lines <- stats::setNames(rep(c("solid", "dashed"), c(3, 2)), statistic_names)
  list(
    ggplot2::ggplot(as.data.frame(x), ggplot2::aes(.data$t, .data$power)) +
      ggplot2::geom_ribbon(
        ggplot2::aes(ymin = .data$lower, ymax = .data$upper, fill = .data$statistic),
        data = function(rows) rows[!is.na(rows$lower), ], alpha = 0.12, show.legend = FALSE
      ) +
      ggplot2::geom_line(ggplot2::aes(colour = .data$statistic, linetype = .data$statistic)) +
      ggplot2::scale_colour_manual(
        NULL, values = statistic_colours, aesthetics = c("colour", "fill"), labels = typeset
      ) +
      ggplot2::scale_linetype_manual(NULL, values = lines, labels = typeset) +
      ggplot2::guides(colour = ggplot2::guide_legend(keywidth = 1.2)) +
      ggplot2::coord_cartesian(ylim = c(0, min(1, max(x$power, x$upper, na.rm = TRUE)))) +
      ggplot2::labs(x = expression("Strength of the alternative," ~ italic(t)), y = "Power")
  )
}

#' Write a power curve in the paper's format
#'
#' Writes `fig<figure>curve_F.csv`, and likewise `SS`, `RR`, `SF` and `RF`, for `T_F`, `T_S`,
#' `T_R`, `T_S_hat` and `T_R_hat`. The columns are `t`, `l`, `c` and `u`: the strength, and the
#' band's lower edge, centre and upper edge. Files of those names are replaced.
#'
#' @param curve A result of [power_curve()].
#' @param dir A folder, which is created if needed.
#' @param figure The figure's number.
#' @return The paths, invisibly.
#' @examples
#' curve <- power_curve(alternative_diffuse(), n = 100, n_mc = 2, n_boot = 20, t = 0:1, threads = 2)
#' paths <- write_power_curve(curve, tempfile(), figure = 1)
#' read.csv(paths[1])
#' @export
write_power_curve <- function(curve, dir, figure) {
  if (!has_curve_columns(curve)) {
    fail("`curve` must be a result of power_curve(), not ", describe(curve), ".")
  }
  figure <- check_count(figure, "figure")
  suffixes <- stats::setNames(c("F", "SS", "RR", "SF", "RF"), statistic_names)
  present <- intersect(statistic_names, curve$statistic)
  dir <- check_path(dir, "dir")
  paths <- file.path(dir, sprintf("fig%dcurve_%s.csv", figure, suffixes[present]))
  contents <- lapply(present, function(statistic) {
    rows <- curve[curve$statistic == statistic, ]
    lines <- utils::capture.output(utils::write.csv(
      data.frame(t = rows$t, l = rows$lower, c = rows$power, u = rows$upper),
      row.names = FALSE, quote = FALSE
    ))
    charToRaw(paste0(lines, "\n", collapse = ""))
  })
  failure <- write_whole(contents, paths)
  if (!is.null(failure)) {
    fail("Cannot write to `dir` ", dir, ": ", failure, ".", class = "normalign_write")
  }
  invisible(paths)
}

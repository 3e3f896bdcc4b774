#' Use a fit of many sets
#'
#' `fitted()` is the aligned sets, and `residuals()` is the consensus minus those, as in
#' [procrustes_fit()]. `predict()` fits a new set to the consensus, which stays as it is.
#' `summary()` ranks the sets, the points and the single points of sets by their distance, farthest
#' first. `plot()` shows the aligned sets (above two dimensions, on the consensus's first two
#' principal axes), and each set's distance.
#'
#' @param object,x A result of [generalized_procrustes()].
#' @param newdata One point set, or many in any form that [generalized_procrustes()] takes.
#' @param threads The most cores to use for many sets.
#' @param missing `"omit"` allows it to lack points, which are then estimated by the consensus.
#' @param ... Must be empty for `predict()`; otherwise ignored.
#' @return `predict()` returns a matrix in the row order of the consensus, or for many sets an
#'   array. `summary()` returns the data frames `sets` and `points`, with root mean square
#'   distances, and `worst`. A set's distance heeds the points' `weights`.
#' @examples
#' shape <- matrix(rnorm(20), 10)
#' fit <- generalized_procrustes(replicate(6, shape + rnorm(20, sd = 0.1)), threads = 2)
#' summary(fit)$sets
#' predict(fit, shape[, 2:1])
#' @export
predict.generalized_procrustes <- function(object, newdata = NULL, ...,
                                           missing = c("fail", "omit"), threads = NULL) {
  check_no_dots(...)
  if (is.null(newdata)) {
    return(stats::fitted(object))
  }
  consensus <- object$consensus
  omit <- check_missing(missing)
  many <- holds_many_sets(newdata)
  sets <- lapply(
    if (many) new_sets(newdata, object[["by"]], omit) else list(newdata), matched_set, consensus,
    object[["by"]], omit
  )
  sets <- array(
    unlist(sets), c(dim(consensus), length(sets)),
    list(rownames(consensus), colnames(consensus), names(sets))
  )
  flags <- as.list(object$options)
  options <- fit_options(
    object$norm, flags$reflection, flags$scale, flags$translate, "global",
    cutoff = if (!is.na(object$cutoff)) object$cutoff
  )
  found <- place_sets(
    sets, object$template, object$weights, options, if (many) check_threads(threads) else 1L
  )
  check_placed(
    found, if (many) unplaced_sets(sets, "newdata") else function(k) "`newdata` is a set"
  )
  if (!found$converged) {
    caution("This fit is not to be trusted: ", found$reason, ".", class = "normalign_consensus")
  }
  aligned <- move_and_size(found, sets, consensus, options)$aligned
  if (many) aligned else replace(consensus, TRUE, aligned)
}

holds_many_sets <- function(x) {
  if (is.data.frame(x)) {
    sets <- x[plain_header(names(x)) %in% c(headers$set, paste0(headers$set, "id"))]
    repeats <- vapply(sets, function(cells) anyDuplicated(cells) > 0 && !is_constant(cells), NA)
    return(any(repeats) || (!any(spatial_columns(names(x))) && !is.null(wide_columns(names(x)))))
  }
  length(dim(x)) == 3 || (is.list(x) && !is.object(x) && is.null(x[["points"]]))
}

new_sets <- function(newdata, by, omit) {
  sets <- read_sets(newdata, by, NULL, omit, least = 1)
  lapply(stats::setNames(seq_len(dim(sets)[3]), dimnames(sets)[[3]]), function(k) {
    matrix(sets[, , k], nrow(sets), dimnames = dimnames(sets)[1:2])
  })
}

matched_set <- function(newdata, consensus, by, omit) {
  if (!is.null(by) && !by %in% c("position", colnames(newdata))) by <- NULL
  points <- known_columns(as_points(newdata, "newdata", by, omit, omit_advice), colnames(consensus))
  args <- c("consensus", "newdata")
  rows <- matching_rows(structure(consensus, leftover_names = FALSE), points, by, args, omit)
  unknown <- if (!is.null(rows)) rownames(points)[-c(rows[!is.na(rows)], nrow(points) + 1)]
  if (length(unknown) > 0) fail("`newdata` has points that the fit lacks: ", some_of(unknown), ".")
  points <- bare_points(used_part(points, rows))
  check_same_shape(consensus, points, args)
  points
}

#' @rdname predict.generalized_procrustes
#' @export
fitted.generalized_procrustes <- function(object, ...) object$aligned

#' @rdname predict.generalized_procrustes
#' @export
residuals.generalized_procrustes <- function(object, ...) {
  residuals <- c(object$consensus) - object$aligned
  residuals[object$missing[, rep(seq_len(dim(residuals)[3]), each = ncol(residuals))]] <- NA
  residuals
}

# Points by sets.
set_distances <- function(fit) {
  rows <- matrix(aperm(stats::residuals(fit), c(1, 3, 2)), ncol = ncol(fit$consensus))
  array(row_lengths(rows), dim(fit$missing), dimnames(fit$missing))
}

#' @rdname predict.generalized_procrustes
#' @export
print.generalized_procrustes <- function(x, ...) {
  size <- dim(x$aligned)
  mirrored <- apply(x$rotation, 3, det) < 0
  writeLines(c(
    sprintf(
      "Consensus of %d sets of %d points in %d dimensions, under %s", size[3], size[1], size[2],
      norm_label(x$norm)
    ),
    paste0(
      "Columns: ", describe_columns(x$consensus),
      if (!is.null(x[["matched"]])) paste0(". Points matched by ", x$matched)
    ),
    describe_freedom(x$options),
    paste("Value:", format(x$value)),
    if (any(mirrored)) paste("Reflected:", some_of(set_labels(x$aligned, 3)[mirrored])),
    if (x$options[["scale"]]) sprintf("Scales: %.4g to %.4g", min(x$scale), max(x$scale)),
    if (any(x$missing)) sprintf("Missing: %d of %d points", sum(x$missing), length(x$missing)),
    describe_inliers(x), describe_stop(x)
  ))
  invisible(x)
}

#' @rdname predict.generalized_procrustes
#' @export
summary.generalized_procrustes <- function(object, ...) {
  distance <- set_distances(object)
  labels <- lapply(c(point = 1, set = 3), set_labels, sets = object$aligned)
  unit <- max(distance, .Machine$double.xmin, na.rm = TRUE)
  ranked <- function(table) {
    table$outlier <- is_outlying(table$distance, object$consensus)
    `rownames<-`(table[order(-table$distance), ], NULL)
  }
  weights <- if (is.null(object$weights)) 1 else object$weights
  typical <- function(sums, weights = 1) {
    unname(
      unit * sqrt(
        sums(weights * (distance / unit)^2, na.rm = TRUE) / sums(weights * !is.na(distance))
      )
    )
  }
  worst <- utils::head(order(-replace(distance, weights == 0, NA), na.last = NA), 5)
  structure(
    list(
      fit = object,
      sets = ranked(data.frame(set = labels$set, distance = typical(colSums, weights))),
      points = ranked(data.frame(point = labels$point, distance = typical(rowSums))),
      worst = data.frame(
        set = labels$set[col(distance)[worst]], point = labels$point[row(distance)[worst]],
        distance = distance[worst]
      )
    ),
    class = "summary.generalized_procrustes"
  )
}

#' @export
print.summary.generalized_procrustes <- function(x, ...) {
  print(x$fit)
  titles <- c(sets = "Farthest sets", points = "Most variable points", worst = "Farthest of all")
  for (part in names(titles)) {
    cat("\n", titles[[part]], ":\n", sep = "")
    print(utils::head(x[[part]], 5), digits = 4, row.names = FALSE)
  }
  invisible(x)
}

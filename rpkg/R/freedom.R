# Tells when what a fit was free to change does not suit the data.

# The median distance that least squares leaves, on a sample of the points.
typical_misfit <- function(X, Y, options) {
  fit <- least_squares(
    X, Y, NULL, options[["reflection"]], options[["scale"]], options[["translate"]]
  )
  if (is.null(fit)) NA else stats::median(row_lengths(X - move_points(fit, Y)))
}

# `pairs` holds some lists of a target `X`, a set `Y`, and the `distances` that the fit left.
# `chosen` tells which options the user gave.
check_defaults <- function(pairs, options, chosen, mirrored) {
  wanted <- if (!all(chosen[c("translate", "scale")])) wanted_freedom(pairs, options, chosen)
  said <- c(
    if (length(wanted) > 0) {
      paste0(
        "The sets would fit far more closely with ",
        paste0("`", wanted, " = TRUE`", collapse = " and "), "."
      )
    },
    if (!chosen[["reflection"]] && !is.null(mirrored)) {
      paste(mirrored, "mirrored, which `reflection = FALSE` rules out.")
    }
  )
  if (length(said) > 0) {
    inform(
      paste(said, collapse = " "), " For raw landmarks give `translate = TRUE, scale = TRUE, ",
      "reflection = FALSE`. Giving an argument either way silences this.",
      class = "normalign_defaults"
    )
  }
}

wanted_freedom <- function(pairs, options, chosen) {
  pairs <- Filter(Negate(is.null), lapply(pairs, sample_pair))
  misfit <- function(options) {
    stats::median(vapply(pairs, function(pair) typical_misfit(pair$X, pair$Y, options), 1))
  }
  now <- stats::median(vapply(pairs, function(pair) stats::median(pair$distances), 1))
  if (length(pairs) == 0 || !isTRUE(now > 1e-9 * max(abs(pairs[[1]]$X)))) {
    return(NULL)
  }
  open <- names(which(!chosen[c("translate", "scale")]))
  free <- replace(options, open, TRUE)
  best <- misfit(free) + 1e-9 * now
  if (isTRUE(best < 0.5 * now && best < 0.5 * misfit(options))) {
    needed <- Filter(function(name) misfit(replace(free, name, FALSE)) > 1.3 * best, open)
    if (length(needed) > 0) needed else open
  }
}

# NULL where the points are so few that any further freedom helps, or the check would be dear.
sample_pair <- function(pair) {
  rows <- which(!is.na(pair$distances))
  rows <- rows[spaced(length(rows), 200)]
  if (length(rows) >= 2 * ncol(pair$X) + 1 && ncol(pair$X) <= 50) lapply(pair, used_part, rows)
}

# The signs of an ordination's or an embedding's axes mean nothing.
has_handedness <- function(x) {
  axes <- "^(PC|PCo|Comp|Axis|Dim|MDS|NMDS|CA|CCA|RDA|DCA|CAP|A|left_|right_)[. ]?[0-9]+$"
  ncol(x) %in% 2:3 && !any(grepl(axes, colnames(x)))
}

fits_better_mirrored <- function(X, Y, options) {
  pair <- sample_pair(list(X = X, Y = Y, distances = rowSums(X + Y)))
  !is.null(pair) && isTRUE(
    typical_misfit(pair$X, pair$Y, replace(options, "reflection", TRUE)) <
      typical_misfit(pair$X, pair$Y, options) / 3 - 1e-9 * max(abs(pair$X))
  )
}

warn_of_mirrors <- function(subject) {
  caution(
    subject, " would fit far better mirrored, as a left side would a right one. Negate one ",
    "coordinate of such a set, or give `reflection = TRUE`.",
    class = "normalign_mirrored"
  )
}

check_pair_freedom <- function(fit, chosen, handed) {
  fit <- used_fit(fit)
  if (!fit$options[["reflection"]] && ncol(fit$X) <= 3 &&
    fits_better_mirrored(fit$X, fit$Y, fit$options)) {
    warn_of_mirrors("`Y`")
  }
  open <- !chosen[["reflection"]] && handed && det(fit$rotation) < 0
  mirrored <- if (open && has_handedness(fit$X) && has_handedness(fit$Y)) {
    "`Y` was"
  }
  check_defaults(list(pair_sample(fit)), fit$options, chosen, mirrored)
}

pair_sample <- function(fit) {
  rows <- if (is.null(fit$weights)) seq_len(nrow(fit$X)) else which(fit$weights > 0)
  pair <- lapply(fit[c("X", "Y")], used_part, rows[spaced(length(rows), 200)])
  c(pair, list(distances = row_lengths(pair$X - move_points(fit, pair$Y))))
}

check_set_freedom <- function(fit, sets, chosen, referred) {
  if (ncol(sets) > 50) {
    return(invisible())
  }
  labels <- set_labels(sets, 3)
  if (!fit$options[["reflection"]] && ncol(sets) %in% 2:3) {
    # Half the sets mirrored would flatten the consensus, so a typical set is the measure.
    typical <- which.min(colMeans(set_distances(fit), na.rm = TRUE) + colSums(fit$missing) * 1e100)
    target <- if (referred) fit$consensus else fit$aligned[, , typical]
    odd <- Filter(
      function(k) fits_better_mirrored(target, fit$aligned[, , k], fit$options),
      opposite_sets(target, fit$aligned)
    )
    if (length(odd) > 0) warn_of_mirrors(paste0("Some sets (", some_of(labels[odd]), ")"))
  }
  reflected <- if (!chosen[["reflection"]] && has_handedness(fit$consensus)) {
    sum(determinants(fit$rotation) < 0)
  } else {
    0
  }
  slice <- function(x, k) matrix(x[, , k], nrow(x))
  check_defaults(
    lapply(spaced(length(labels), 9), function(k) {
      distances <- row_lengths(fit$consensus - slice(fit$aligned, k))
      list(
        X = if (referred) fit$consensus else slice(sets, k %% length(labels) + 1),
        Y = slice(sets, k), distances = replace(distances, fit$missing[, k], NA)
      )
    }),
    fit$options, chosen, if (reflected > 0) paste(reflected, "of", length(labels), "sets were")
  )
}

# The sets that least squares would mirror.
opposite_sets <- function(target, sets) {
  known <- !is.na(target[, 1])
  cross <- crossprod(
    scale(target[known, , drop = FALSE], scale = FALSE), matrix(sets[known, , ], sum(known))
  )
  which(determinants(array(cross, dim(sets)[c(2, 2, 3)])) < 0)
}

# Of each slice, in two or three dimensions.
determinants <- function(a) {
  minor <- function(i, j) a[i, 1, ] * a[j, 2, ] - a[j, 1, ] * a[i, 2, ]
  if (nrow(a) == 2) {
    minor(1, 2)
  } else {
    minor(1, 2) * a[3, 3, ] - minor(1, 3) * a[2, 3, ] + minor(2, 3) * a[1, 3, ]
  }
}

# The largest of a few angles, in degrees, by which a spectral fit can be turned at no cost. The
# norm heeds only the worst directions, and leaves the others free until they become the worst.
spectral_slack <- function(fit) {
  d <- ncol(fit$X)
  if (d < 2 || d > 100) {
    return(NA_real_)
  }
  unit <- max(fit$X, -min(fit$X), 1e-300)
  factors <- sqrt(if (is.null(fit$weights)) 1 else fit$weights) / unit
  parts <- lapply(list(fit$X, stats::fitted(fit)), function(x) {
    if (fit$options[["translate"]]) x <- x - rep(column_means(x, fit$weights), each = nrow(x))
    factors * x
  })
  residuals <- parts[[1]] - parts[[2]]
  gram <- crossprod(residuals)
  axes <- eigen(gram, TRUE)
  free <- axes$vectors[, c(d - 1, d)]
  moved <- parts[[2]] %*% free
  along <- crossprod(residuals, moved)
  spread <- crossprod(moved)
  ties <- function(turn) {
    change <- (diag(2) - turn) %*% t(free)
    cross <- along %*% change
    turned <- gram + cross + t(cross) + crossprod(change, spread %*% change)
    eigen(turned, TRUE, TRUE)$values[1] <= (1 + 1e-6) * axes$values[1]
  }
  turns <- function(angle) {
    ties(matrix(c(cospi(angle), sinpi(angle), -sinpi(angle), cospi(angle)), 2))
  }
  if (fit$options[["reflection"]] && ties(diag(c(1, -1)))) {
    return(180)
  }
  c(
    Find(function(angle) turns(angle / 180) || turns(-angle / 180), c(180, 90, 45, 20, 10, 5, 2)), 0
  )[1]
}

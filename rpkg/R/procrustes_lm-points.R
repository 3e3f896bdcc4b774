# Which points carry a change of shape. A change is a row of all the points' coordinates.

# The changes that a small turn, shift or scaling of the mean shape makes, one a column.
similarity_modes <- function(mean, options) {
  d <- ncol(mean)
  if (options[["translate"]]) mean <- scale(mean, scale = FALSE)
  planes <- if (d > 1 && d <= 10) utils::combn(d, 2, function(plane) {
    turn <- 0 * mean
    turn[, plane] <- cbind(-mean[, plane[2]], mean[, plane[1]])
    c(turn)
  })
  cbind(
    matrix(0, length(mean), 0), planes, if (options[["scale"]]) c(mean),
    if (options[["translate"]]) diag(d) %x% rep(1, nrow(mean))
  )
}

# The changes, less the modes that fit them best on the points of the `core`.
realign <- function(changes, modes, core) {
  used <- rep_len(core, nrow(modes))
  fit <- qr(modes[used, , drop = FALSE])
  if (fit$rank == 0) {
    return(changes)
  }
  kept <- seq_len(fit$rank)
  basis <- matrix(0, nrow(modes), fit$rank)
  basis[used, ] <- qr.Q(fit)[, kept]
  changes - changes %*% basis %*% backsolve(
    qr.R(fit)[kept, kept, drop = FALSE], t(modes[, fit$pivot[kept], drop = FALSE]), transpose = TRUE
  )
}

# Each point's sum of squares, with a row for each resample. `changes` has `df` blocks of such rows.
point_squares <- function(changes, df, n) {
  d <- ncol(changes) / n
  # These matrices are large and this runs on one thread, so it avoids copies and rowSums().
  squares <- `dim<-`(changes^2, c(nrow(changes) * n, d)) %*% rep(1, d)
  dim(squares) <- c(nrow(changes), n)
  if (df == 1) squares else rowsum(squares, rep(seq_len(nrow(changes) / df), df), reorder = FALSE)
}

# The points' squares over their means in the resamples.
point_ratios <- function(values, df, modes, core) {
  changes <- if (df == 1) values else matrix(values, nrow(values) * df)
  squares <- point_squares(realign(changes, modes, core), df, length(core))
  squares / rep(colMeans(squares) + 1e-12 * mean(squares) + 1e-300, each = nrow(squares))
}

test_points <- function(schemes, df, modes, n) {
  d <- nrow(modes) / n
  observed <- matrix(schemes[[1]][1, ], df)
  core <- stillest_half(observed, modes, n)
  pilot <- utils::head(schemes[[1]], 200)
  # A little above the flag's own level, so that a point just short of it is still aligned on.
  limit <- stats::qchisq(0.02 / n, d * df, lower.tail = FALSE) / (d * df)
  repeat {
    joining <- !core & point_ratios(pilot, df, modes, core)[1, ] < limit
    if (!any(joining)) break
    core <- core | joining
  }
  ratios <- lapply(schemes, point_ratios, df, modes, core)
  list(
    statistic = unname(ratios[[1]][1, ]), scores = realign(observed, modes, core),
    p_value = larger_p(ratios, function(all) upper_tail(row_maxima(all), all[1, ]))
  )
}

# Least trimmed squares, from fixed random choices of the fewest points that fix a pose.
stillest_half <- function(observed, modes, n) {
  fewest <- min(
    n, ceiling(ncol(modes) / (nrow(modes) / n)) + (nrow(modes) == 3 * n && ncol(modes) == 6)
  )
  half <- max(n %/% 2 + 1, fewest + 2)
  if (half >= n || fewest == 0) {
    return(rep(TRUE, n))
  }
  trim <- function(core) {
    squares <- point_squares(realign(observed, modes, core), nrow(observed), n)
    list(
      core = rank(squares, ties.method = "first") <= half, cost = sum(sort(squares)[seq_len(half)])
    )
  }
  starts <- with_stream(instance_streams(1, 1)[[1]], replicate(30, sample.int(n, fewest), FALSE))
  fits <- lapply(c(list(seq_len(n)), starts), function(start) trim(seq_len(n) %in% start))
  fits <- lapply(
    fits[order(vapply(fits, `[[`, 1, "cost"))[1:3]], function(fit) trim(trim(fit$core)$core)
  )
  fits[[which.min(vapply(fits, `[[`, 1, "cost"))]]$core
}

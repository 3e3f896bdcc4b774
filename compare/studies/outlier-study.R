# Recovery by the truncated loss from 1000 points in three dimensions, with the cutoff given. Then
# the share of plots of clean data that flag any outlier.
source("compare/studies/study.R")

recovery <- function(inliers, scattered, scale) {
  trials <- replicate(20, {
    Y <- matrix(runif(3000), 1000)
    turn <- qr.Q(qr(matrix(rnorm(9), 3)))
    turn <- turn * det(turn)
    size <- if (scale) runif(1, 1, 5) else 1
    X <- size * Y %*% turn + rep(runif(3), each = 1000) + rnorm(3000, sd = 0.01)
    wrong <- seq_len(1000 - inliers)
    X[wrong, ] <- if (scattered) runif(3 * length(wrong), -5, 5) else X[sample(wrong), ]
    seconds <- system.time(fit <- suppressWarnings(
      procrustes_fit(X, Y, "truncated", TRUE, scale, FALSE, cutoff = 0.05)
    ))[[3]]
    close <- sum(fit$rotation * turn) > 1 + 2 * cos(5 * pi / 180)
    c(close && abs(fit$scale / size - 1) < 0.05, fit$converged, seconds)
  })
  list(
    recovered = sum(trials[1, ]), trusted = sum(trials[2, ]),
    trusted_but_wrong = sum(trials[2, ] > trials[1, ]),
    median_seconds = round(median(trials[3, ]), 2)
  )
}

run_study("outlier-study", list(
  "99% scattered" = list(10, TRUE, FALSE),
  "95% wrong matches" = list(50, FALSE, FALSE),
  "95% wrong matches and an unknown scale" = list(50, FALSE, TRUE),
  "98% wrong matches and an unknown scale" = list(20, FALSE, TRUE),
  "No inliers" = list(0, FALSE, FALSE)
), function(setting) do.call(recovery, setting))

flags <- function(fit) any(ggplot2::autoplot(fit)[[1]]$data$kind == "outlier")
clean <- function(n, d, count = 2, norm = "frobenius", ratio = 1) {
  function() {
    shape <- matrix(rnorm(n * d), n)
    sets <- replicate(count, shape + rnorm(n * d, sd = 0.05) / ratio^col(shape), FALSE)
    if (count == 2) {
      procrustes_fit(sets[[1]], sets[[2]], norm, translate = TRUE, scale = FALSE)
    } else {
      generalized_procrustes(sets, norm, translate = TRUE, scale = FALSE, threads = 1)
    }
  }
}
run_study("outlier-flags", list(
  "A pair of 8 x 2" = clean(8, 2), "A pair of 20 x 2, robust" = clean(20, 2, norm = "robust"),
  "A pair of 20 x 10" = clean(20, 10), "A pair of 1000 x 3" = clean(1000, 3),
  "5 sets of 12 x 2" = clean(12, 2, 5), "5 sets of 12 x 2, robust" = clean(12, 2, 5, "robust"),
  "100 sets of 12 x 3" = clean(12, 3, 100),
  "A pair of 300 x 2, one axis twice as noisy" = clean(300, 2, ratio = 2),
  "A pair of 30 x 3, likewise, robust" = clean(30, 3, norm = "robust", ratio = 2),
  "A pair of 20 x 2, one axis five times as noisy" = clean(20, 2, ratio = 5),
  "A pair of 300 x 2, likewise" = clean(300, 2, ratio = 5)
), function(fit) rates(400, function() c(flagged = flags(fit()))))

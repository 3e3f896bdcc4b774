# Recovery by the truncated loss from 1000 points in three dimensions, with the cutoff given.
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

# Growth with the number of points, and Manopt.jl's large spectral example.
for (n in c(1e4, 1e5, 1e6)) {
  X <- matrix(rnorm(3 * n), n)
  Y <- X[, c(2, 3, 1)] + rnorm(3 * n, sd = 0.5)
  for (norm in c("spectral", "robust")) {
    replicate(1e5 %/% n, procrustes_fit(X, Y, norm))
    before <- allocated()
    seconds <- race(fit = function() procrustes_fit(X, Y, norm), rounds = 3, warm = FALSE)$fit
    say(
      "Global %s fit, n = %.0e: %.2f us and %.0f bytes allocated a point", norm, n,
      1e6 * seconds / n, (allocated() - before) / n / 3
    )
  }
}

A <- matrix(runif(250 * 1000), 250)
B <- matrix(rnorm(250 * 1000), 250)
seconds <- race(
  svd = function() svd(A),
  fit = function() fit <<- procrustes_fit(t(A), t(B), "spectral", certify = TRUE),
  rounds = 3
)
say(
  "d = 250, n = 1000: %.1f s, %.1f times svd(), with a certified gap of %.1e",
  seconds$fit, seconds$fit / seconds$svd, fit$gap
)

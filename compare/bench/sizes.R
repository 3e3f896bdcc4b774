# Fits in many dimensions, against plain R on one thread of whichever BLAS R has.
reweighted <- function(X, Y, cutoff = 0) {
  W <- polar(crossprod(Y, X))
  value <- Inf
  repeat {
    r <- sqrt(rowSums((X - Y %*% W)^2))
    before <- value
    value <- if (cutoff == 0) sum(r) else sqrt(sum(r^2 - pmax(r - cutoff, 0)^2))
    if (before - value < 1e-10 * value) {
      return(value)
    }
    W <- polar(crossprod(Y / pmax(r, cutoff), X))
  }
}

say("BLAS: %s", basename(extSoftVersion()[["BLAS"]]))
for (size in list(c(5000, 100), c(5000, 300), c(50000, 300))) {
  n <- size[1]
  d <- size[2]
  Y <- matrix(rnorm(n * d), n)
  X <- Y %*% qr.Q(qr(matrix(rnorm(d^2), d))) + rnorm(n * d, sd = 0.1)
  X[seq_len(n / 5), ] <- rnorm(n / 5 * d)
  cutoff <- 0.15 * sqrt(d)
  values <- list()
  ours <- function(norm, ...) function() values[[norm]] <<- procrustes_fit(X, Y, norm, ...)$value
  seconds <- race(
    frobenius = ours("frobenius"), svd = function() polar(crossprod(Y, X)),
    robust = ours("robust"), loop = function() values$loop <<- reweighted(X, Y),
    huber = ours("huber", cutoff = cutoff),
    huber_loop = function() values$huber_loop <<- reweighted(X, Y, cutoff),
    tukey = ours("tukey"), spectral = ours("spectral"),
    rounds = if (n > 5000) 1 else if (d > 100) 3 else 9, warm = n == 5000
  )
  with(seconds, say(
    "%d x %d, over plain R: Frobenius %.2f (%.3f s), robust %.2f (%.2f s), Huber %.2f, Tukey %.2f",
    n, d, frobenius / svd, frobenius, robust / loop, robust, huber / huber_loop, tukey / loop
  ))
  say(
    "  values over plain R's, less 1: %.0e and %.0e. Spectral: %.2f s",
    values$robust / values$loop - 1,
    values$huber / values$huber_loop - 1, seconds$spectral
  )
}

for (norm in c("frobenius", "robust", "tukey", "spectral")) {
  peak <- peak_resident(quote({
    Y <- structure(rnorm(1.5e7), dim = c(5e4, 300))
    X <- Y + rnorm(1.5e7, sd = 0.1)
  }), bquote(procrustes_fit(X, Y, .(norm))))
  say("Peak memory over the input's, %s: %.1f", norm, 1 + peak / (16 * 1.5e7))
}

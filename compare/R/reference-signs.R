# Salt and pepper with the signs of eigen(), which the independent reference appears to use. The
# authors' and ours are those of svd(), and mixing the rows of two draws depends on them.
# power_curve() draws its own X, so it cannot run this.

eigen_positions <- function(n = 1000, r = 3) {
  sizes <- 1 + rmultinom(1, n - r, rep(1, r))[, 1]
  B <- diag(runif(r, 0, 1 - 1 / r))
  B[lower.tri(B)] <- runif(choose(r, 2), 0, 1 / r)
  top <- eigen(B * sqrt(outer(sizes, sizes) / n), symmetric = TRUE)
  centres <- top$vectors %*% diag(sqrt(abs(top$values))) / sqrt(sizes)
  centres[rep(seq_len(r), sizes), order(-abs(top$values))]
}

eigen_salt_pepper <- function(n_mc, n_boot, t) {
  power <- replicate(n_mc, {
    X <- eigen_positions()
    other <- eigen_positions()
    turn <- sample(nrow(X)) / nrow(X)
    critical <- apply(normalign::bootstrap_statistics(X, X, n_boot), 2, quantile, 0.95)
    sapply(t, function(strength) {
      Y <- X
      Y[turn <= strength, ] <- other[turn <= strength, ]
      colMeans(sweep(normalign::bootstrap_statistics(X, Y, n_boot), 2, critical, ">"))
    })
  })
  curve <- expand.grid(statistic = rownames(power), t = t)
  curve$power <- as.vector(apply(power, 1:2, mean))
  curve$upper <- curve$power + 1.96 * as.vector(apply(power, 1:2, sd)) / sqrt(n_mc)
  curve
}

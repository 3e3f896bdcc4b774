# A density that varies by itself is one number a step, too few to show how slowly it wanders.

# Whether the totals vary more than the noise of single edges explains. A total counts each twice.
has_own_density <- function(lagged, count) {
  lagged$density$variance > 4 * lagged$dyads$variance * (1 + 2 * sqrt(2 / count))
}

# The totals, up to their mean and sign.
totals_of <- function(gram) {
  top <- which.max(diag(gram))
  gram[, top] / sqrt(gram[top, top])
}

# For each column, the most that a step explains of what its previous values leave.
step_shares <- function(Y, margin) {
  m <- nrow(Y) - 1
  centred <- function(X) X - rep(colMeans(X), each = m)
  before <- centred(Y[-nrow(Y), , drop = FALSE])
  before <- before / rep(sqrt(colSums(before^2)) + 1e-300, each = m)
  left <- centred(Y[-1, , drop = FALSE])
  left <- left - before * rep(colSums(left * before), each = m)
  at <- seq_len(m)
  # Each column sums to 0, so one running sum serves them all.
  gains <- matrix(cumsum(left)^2 / pmax(at * (m - at) / m - cumsum(before)^2, 1e-9), m)
  row_maxima(t(gains[at >= margin - 1 & at <= m - margin, , drop = FALSE])) / colSums(left^2)
}

# The chance of as clear a step in a steady AR(1) series that is as persistent as these totals.
wandering_p <- function(totals, basis, margin, n_perm) {
  n <- length(totals)
  residuals <- function(Y) Y - basis %*% crossprod(basis, Y)
  size <- sum(totals^2)
  totals <- residuals(totals)
  if (sum(totals^2) <= 1e-20 * size) {
    return(1)
  }
  rate <- sum(totals[-1] * totals[-n]) / sum(totals^2)
  # Kendall's correction of that estimate's bias.
  rate <- min(0.98, max(0, rate + (1 + 3 * rate) / n))
  draws <- matrix(stats::rnorm(n * max(999, min(n_perm, 2e6 %/% n))), ncol = n)
  for (t in 2:n) draws[, t] <- rate * draws[, t - 1] + sqrt(1 - rate^2) * draws[, t]
  shares <- step_shares(cbind(totals / max(abs(totals)), residuals(t(draws))), margin)
  mean(shares >= shares[1], na.rm = TRUE)
}

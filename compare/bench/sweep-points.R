# The exports for point sets, each with its rival in plain R, for sweep.R.
lengths_of <- function(E) sqrt(rowSums(E^2))
reweighted <- function(X, Y) {
  weights <- 1
  value <- Inf
  for (step in 1:500) {
    r <- lengths_of(X - Y %*% polar(crossprod(weights * Y, X)))
    if (value - sum(r) < 1e-10 * sum(r)) break
    value <- sum(r)
    weights <- 1 / pmax(r, 1e-12)
  }
}
consensus <- function(sets) {
  M <- sets[[1]]
  for (step in 1:100) {
    aligned <- lapply(sets, function(X) X %*% polar(crossprod(X, M)))
    before <- M
    M <- Reduce(`+`, aligned) / length(sets)
    if (sum((M - before)^2) < 1e-10 * sum(M^2)) break
  }
  aligned
}
subgradient <- function(X, Y) {
  W <- polar(crossprod(Y, X))
  for (step in 1:100) {
    top <- svd(X - Y %*% W, 1, 1)
    W <- polar(W + crossprod(Y, top$u) %*% t(top$v) / sqrt(step * nrow(X)))
  }
}
closest_points <- function(X, Y) {
  for (step in 1:30) {
    nearest <- max.col(tcrossprod(cbind(Y, 1), cbind(X, -rowSums(X^2) / 2)), "first")
    Y <- Y %*% polar(crossprod(Y, X[nearest, ]))
  }
}

pair_jobs <- function(n, d) {
  X <- normal(n, d)
  Y <- (X + normal(n, d) / 4) %*% polar(normal(d, d))
  A <- t(X)
  B <- t(Y)
  closed <- function() X - Y %*% polar(crossprod(Y, X))
  list(
    orthogonal_procrustes = list(function() orthogonal_procrustes(A, B), closed),
    procrustes_fit = list(function() procrustes_fit(X, Y), closed),
    robust_procrustes = list(function() robust_procrustes(A, B), function() reweighted(X, Y)),
    spectral_procrustes = list(function() spectral_procrustes(A, B), function() subgradient(X, Y)),
    procrustes_statistics = list(
      function() procrustes_statistics(X, Y), function() c(reweighted(X, Y), subgradient(X, Y))
    ),
    procrustes_test = list(
      function() procrustes_test(X, Y, n_perm = 199, threads = 1, axes = seq_len(d)),
      resampled(function() NULL, function(x) svd(crossprod(X, Y[sample(n), ]), 0, 0))
    )
  )
}

set_jobs <- function(k, n, d) {
  shape <- normal(n, d)
  sets <- replicate(k, shape + normal(n, d) / 10, FALSE)
  group <- rep_len(c("a", "b"), k)
  list(
    generalized_procrustes = list(
      function() generalized_procrustes(sets, threads = 1), function() consensus(sets)
    ),
    procrustes_lm = list(
      function() {
        procrustes_lm(generalized_procrustes(sets, threads = 1) ~ group, n_perm = 199, threads = 1)
      },
      resampled(function() t(sapply(consensus(sets), c)), function(Y) explained(Y, group))
    )
  )
}

cloud_jobs <- function(n, d) {
  X <- matrix(rexp(n * d), n) %*% diag(seq_len(d))
  Y <- (X + normal(n, d) / 50)[sample(n), ] %*% polar(normal(d, d))
  list(match_points = list(
    function() match_points(X, Y, threads = 1), function() closest_points(X, Y)
  ))
}

# network_test() against rdpg_test(), against its components in plain sparse R, and as it grows.
plain_components <- function(A1, A2, d, swaps) {
  mean <- RSpectra::eigs_sym((A1 + A2) / 2, d)
  upper <- Matrix::drop0(Matrix::triu(A1 - A2))
  signs <- upper@x
  variances <- as.vector((A1 - A2)^2 %*% (mean$vectors^2 %*% (1 / abs(mean$values))))
  replicate(swaps, {
    upper@x <- signs * sample(c(-1, 1), length(signs), TRUE)
    D <- as(Matrix::forceSymmetric(upper), "generalMatrix")
    DU <- as.matrix(D %*% mean$vectors)
    shares <- as.vector(DU^2 %*% (1 / abs(mean$values)))
    c(
      abs(sum(D@x)), sum(Matrix::rowSums(D)^2), sum(crossprod(mean$vectors, DU)^2), sum(shares),
      max(shares / (variances + mean(variances) / 10)),
      abs(RSpectra::eigs_sym(D, 1, opts = list(tol = 1e-2, retvec = FALSE))$values)
    )
  })
}

for (n in c(150, 1000)) {
  X <- three_blocks(n, if (n == 150) 30 else 10)
  A1 <- sample_rdpg(X)
  A2 <- sample_rdpg(X)
  for (warm in 1:3) network_test(A1, A2, 3)
  seconds <- race(
    one = function() network_test(A1, A2, 3, threads = 1),
    two = function() network_test(A1, A2, 3, threads = 2),
    rdpg = function() suppressWarnings(rdpg_test(A1, A2, 3, threads = 2)),
    plain = function() plain_components(A1, A2, 3, 999),
    rounds = 3
  )
  say(
    "n = %d: %.2f s on two threads, %.1f times as fast as rdpg_test()", n, seconds$two,
    seconds$rdpg / seconds$two
  )
  say(
    "  against plain R: %.1f times on one thread, %.1f on two", seconds$plain / seconds$one,
    seconds$plain / seconds$two
  )
}

for (n in c(1e3, 1e4, 1e5)) {
  graphs <- replicate(2, sample_rdpg(three_blocks(n, 10)))
  edges <- sum(graphs[[1]] + graphs[[2]]) / 2
  before <- allocated()
  in_r <- peak_in_r(
    seconds <- system.time(network_test(graphs[[1]], graphs[[2]], threads = 2))[[3]]
  )
  say(
    "n = %.0e: %.1f s. An edge takes %.0f us, %.0f bytes allocated in Java, and %.0f held in R", n,
    seconds, 1e6 * seconds / edges, (allocated() - before) / edges, in_r / edges
  )
}

noise <- function(n, d = 3, sd = 1) matrix(rnorm(n * d, sd = sd), n)

test_that("zero and repeated rows collapse neither the cutoff nor the scale", {
  set.seed(1)
  Y <- noise(200)
  X <- Y + noise(200, sd = 0.01)
  X[181:200, ] <- noise(20, sd = 3)
  for (rows in list(1:40, 1:120)) {
    for (value in c(0, 2)) {
      fit <- procrustes_fit(
        replace(X, row(X) %in% rows, value), replace(Y, row(Y) %in% rows, value), "tukey", value > 0
      )
      expect_equal(which(fit$inliers), 1:180)
    }
  }
  X <- 2 * Y + noise(200, sd = 0.01)
  X[1:40, ] <- 0
  expect_equal(procrustes_fit(X, Y, "tukey", TRUE, TRUE)$scale, 2, tolerance = 0.01)
})

test_that("a collapsed scale, and a fit with no consensus, are told", {
  set.seed(1)
  X <- Y <- noise(100)
  Y[1:5, ] <- 100 * Y[6:10, ]
  for (norm in c("frobenius", "spectral", "robust", "huber")) {
    expect_warning(procrustes_fit(X, Y, norm, TRUE, TRUE), "tukey", class = "normalign_collapse")
  }
  expect_equal(expect_silent(procrustes_fit(X, Y, "tukey", TRUE, TRUE))$scale, 1)
  for (cutoff in list(NULL, 0.1)) {
    expect_warning(
      fit <- procrustes_fit(X, noise(100), "truncated", TRUE, cutoff = cutoff),
      class = "normalign_consensus"
    )
    expect_false(fit$converged)
  }
  expect_warning(
    procrustes_fit(X * (1:100 > 70), X, "tukey", TRUE, TRUE, cutoff = 0.1), "collapsed"
  )
})

test_that("nineteen wrong matches in twenty, or 99 scattered points in 100, are survived", {
  skip_on_cran()
  for (seed in 1:4) {
    set.seed(seed)
    Y <- matrix(runif(3000), 1000)
    X <- 3 * Y[c(sample(950), 951:1000), ]
    expect_equal(
      procrustes_fit(X, Y, "truncated", TRUE, TRUE, FALSE, cutoff = 0.03)$scale, 3, tolerance = 0.01
    )
    X <- rbind(matrix(runif(2970, -2, 3), 990), Y[991:1000, ] + noise(10, sd = 0.005))
    expect_true(all(procrustes_fit(X, Y, "truncated", TRUE, cutoff = 0.03)$inliers[991:1000]))
  }
})

test_that("a weight counts as copies in the default cutoff", {
  set.seed(1)
  Y <- noise(40)
  X <- Y + noise(40) * rep(c(0.01, 0.5), each = 20)
  weights <- rep(c(1, 10), each = 20)
  copies <- rep(1:40, weights)
  for (norm in cutoff_norms) {
    fit <- procrustes_fit(X, Y, norm, weights = weights)
    expect_equal(fit$value, procrustes_fit(X[copies, ], Y[copies, ], norm)$value)
    expect_gt(fit$cutoff, 0.5)
  }
})

test_that("a fifth of inliers is enough, in few dimensions or many", {
  set.seed(1)
  for (size in list(
    c(100, 10, 40), c(100, 10, 20), c(100, 2, 20), c(400, 30, 80), c(5000, 3, 1000)
  )) {
    Y <- noise(size[1], size[2])
    X <- Y %*% random_orthogonal(size[2]) + noise(size[1], size[2], 0.001)
    X[-seq_len(size[3]), ] <- noise(size[1] - size[3], size[2])
    expect_equal(which(procrustes_fit(X, Y, "tukey")$inliers), seq_len(size[3]))
  }
})

test_that("the certificate closes far from the origin", {
  set.seed(1)
  for (offset in c(1e2, 1e4, 1e6)) {
    Y <- noise(50) + offset
    for (norm in c("spectral", "robust")) {
      expect_lte(procrustes_fit(Y + noise(50, sd = 0.1), Y, norm, certify = TRUE)$gap, 1e-4)
    }
  }
})

test_that("many dimensions give the general search's minimum, with every option", {
  set.seed(2)
  Y <- noise(700, 20) + 3
  X <- 2 * Y %*% random_orthogonal(20) + noise(700, 20, 0.2)
  X[1:100, ] <- noise(100, 20, 4)
  for (free in c(FALSE, TRUE)) {
    for (norm in c("spectral", "robust", "huber", "tukey")) {
      run <- function(...) {
        procrustes_fit(
          X, Y * (2 - free), norm, free, free,
          weights = if (free) rep(1:7, 100), cutoff = if (norm %in% cutoff_norms) 2, ...
        )
      }
      fit <- run()
      # A start takes the general path.
      expect_lte(fit$value, run(start = fit$rotation, search = "local")$value * (1 + 1e-7))
      E <- residuals(fit) * (if (free) rep(1:7, 100) else 1)^(if (norm == "robust") 1 else 0.5)
      if (norm %in% cutoff_norms) {
        expect_equal(fit$inliers, distances(fit) <= 2)
      } else {
        expect_equal(fit$value, cost(E, norm))
      }
    }
  }
})

test_that("R's closed form is Java's", {
  set.seed(3)
  for (d in c(1, 3, 20)) {
    X <- noise(100, d) + 5
    Y <- X[, d:1, drop = FALSE] + noise(100, d, 0.1)
    for (free in c(FALSE, TRUE)) {
      here <- procrustes_fit(X, Y, "frobenius", free, free, !free, weights = 1:100) |>
        suppressWarnings(classes = "normalign_mirrored")
      # Squares of these would overflow.
      there <- procrustes_fit(1e160 * X, 1e160 * Y, "frobenius", free, free, !free, weights = 1:100)
      expect_equal(
        c(there$rotation, there$scale, c(there$translation, there$value) / 1e160),
        unlist(here[1:4], use.names = FALSE)
      )
    }
  }
})

test_that("of two motions with nearly equal support, the better is found", {
  set.seed(4)
  for (d in c(5, 14, 14, 14)) {
    Y <- noise(1000, d) %*% diag(0.8^(1:d))
    turns <- list(diag(d), random_orthogonal(d))
    X <- rbind(Y[1:505, ], 2 * Y[506:1000, ] %*% turns[[2]]) + noise(1000, d, 0.01)
    from_truth <- vapply(
      turns, function(turn) procrustes_fit(X, Y, "robust", start = turn, search = "local")$value, 1
    )
    expect_lte(procrustes_fit(X, Y, "robust")$value, min(from_truth) * (1 + 1e-9))
  }
})

test_that("block positions are the scaled eigenvectors of the block model", {
  set.seed(1)
  X <- sbm_positions(50, 4)
  expect_equal(nrow(unique(X)), 4)
  expect_equal(crossprod(X), diag(sort(colSums(X^2), decreasing = TRUE)))
  expect_equal(dim(sbm_positions(3, 3)), c(3, 3))
})

test_that("block positions have the signs of svd(), on which salt and pepper depends", {
  for (seed in 1:10) {
    X <- withr::with_seed(seed, sbm_positions(30, 3))
    withr::with_seed(seed, {
      Z <- diag(3)[rep(1:3, 1 + rmultinom(1, 27, rep(1, 3))), ]
      B <- matrix(runif(6, 0, rep(1:2 / 3, each = 3))[c(4, 1, 2, 1, 5, 3, 2, 3, 6)], 3)
    })
    P <- Z %*% B %*% t(Z) / sqrt(30)
    basis <- Z %*% diag(1 / sqrt(colSums(Z)))
    reduced <- svd(t(basis) %*% P %*% basis)
    expect_equal(X, basis %*% reduced$u %*% diag(sqrt(reduced$d)))
  }
})

test_that("the alternatives have the sizes and angles that the paper ran", {
  set.seed(2)
  X <- sbm_positions(1000, 3)
  # The sd of 3000 normals errs by 1.3%, so 6% gives a false alarm once in 10^5.
  expect_equal(sd(alternative_diffuse()(X)(1) - X) * 2 * sqrt(1000), 1, tolerance = 0.06)
  for (theta in c(0, pi / 4, pi / 2)) {
    change <- svd(alternative_rank_one(theta)(X)(0.5) - X)
    expect_equal(change$d, c(0.25, 0, 0))
    expect_equal(sqrt(sum(crossprod(qr.Q(qr(X)), change$u[, 1])^2)), cos(theta))
  }
  path <- alternative_salt_pepper()(X)
  changed <- function(t) which(rowSums(path(t) != X) > 0)
  expect_equal(lengths(lapply(c(0, 0.29, 1), changed)), c(0, 290, 1000))
  expect_true(all(changed(0.2) %in% changed(0.6)))
})

test_that("edge frequencies are the clipped inner products", {
  set.seed(3)
  X <- matrix(rnorm(24, sd = 0.6), 12, dimnames = list(letters[1:12], NULL))
  P <- pmin(pmax(tcrossprod(X), 0), 1) * (1 - diag(12))
  counts <- Reduce(`+`, replicate(300, as.matrix(sample_rdpg(X)), simplify = FALSE))
  expect_true(validObject(sample_rdpg(X)))
  expect_identical(counts, t(counts))
  expect_identical(rownames(counts), rownames(X))
  # Exact binomial tails over 66 pairs: a false alarm once in 10^4.
  tails <- pmin(pbinom(counts, 300, P), pbinom(counts - 1, 300, P, lower.tail = FALSE))
  expect_gt(min(tails), 1e-4 / (2 * 66))
})

test_that("the batch agrees with draws, embeddings and alignments done in R", {
  set.seed(4)
  X <- two_blocks(60, 0.15)
  Y <- two_blocks(60, 0.3)
  embed <- function(X) {
    upper <- upper.tri(diag(60)) & matrix(runif(3600), 60) < tcrossprod(X)
    pairs <- eigen(upper + t(upper), symmetric = TRUE)
    top <- order(-abs(pairs$values))[1:2]
    pairs$vectors[, top] %*% diag(sqrt(abs(pairs$values[top])))
  }
  plain <- t(replicate(150, procrustes_statistics(embed(X), embed(Y), "local")))
  batch <- bootstrap_statistics(X, Y, 1000, threads = 2)
  # Five Welch tests: a false alarm once in 10^4.
  for (name in colnames(plain)) expect_gt(t.test(plain[, name], batch[, name])$p.value, 2e-5)
})

test_that("the seed fixes the batch, whatever the threads and the statistics asked for", {
  X <- two_blocks(300) / 3
  run <- function(seed, ...) withr::with_seed(seed, bootstrap_statistics(X, n_boot = 30, ...))
  one <- run(5, threads = 1)
  expect_identical(run(5, threads = 2), one)
  expect_identical(run(5, threads = 2, statistics = "T_R"), one[, "T_R", drop = FALSE])
  expect_true(all(run(6, threads = 2) != one))
  expect_true(all(run(5, threads = 2, search = "global") <= one * (1 + 1e-6)))
})

test_that("empty, complete and tiny graphs do not stop a batch", {
  for (X in list(matrix(0, 100, 2), matrix(1, 100, 1), matrix(0.5, 1, 1))) {
    expect_lt(max(bootstrap_statistics(X, n_boot = 2, threads = 1)), 1e-6)
  }
  expect_true(all(is.finite(bootstrap_statistics(matrix(0.04, 200, 3), n_boot = 30, threads = 2))))
})

test_that("bad input is refused with its name and cause", {
  X <- two_blocks(10)
  path <- alternative_diffuse()(X)
  expect_refusals({
    sbm_positions(2, 3)
    sample_rdpg(t(X))
    bootstrap_statistics(X, X[-1, ])
    bootstrap_statistics(X, n_boot = 0.5)
    bootstrap_statistics(X, statistics = "T")
    alternative_rank_one(45)
    path(2)
    procrustes_statistics(t(X), t(X))
  })
})

# `make test-blas` runs these on each of Debian's builds.
blas_state <- function() {
  start_jvm()
  rJava::.jcall(bridge_class, "S", "blas")
}

test_that("products on any number of threads give plain R's numbers", {
  set.seed(1)
  X <- matrix(rnorm(300 * 40), 300)
  Y <- matrix(rnorm(300 * 40), 300)
  null <- lapply(1:2, function(threads) {
    set.seed(2)
    procrustes_test(X, Y, n_perm = 1999, threads = threads)
  })
  expect_identical(null[[1]]$null, null[[2]]$null)
  unit <- function(x) scale(x, scale = FALSE) / norm(scale(x, scale = FALSE), "F")
  expect_equal(null[[2]]$estimate[[1]], sum(svd(crossprod(unit(X), unit(Y)))$d), tolerance = 1e-12)
  sets <- replicate(6, X %*% random_orthogonal(40) + rnorm(12000, sd = 0.1))
  fits <- lapply(1:2, function(threads) generalized_procrustes(sets, threads = threads))
  expect_identical(fits[[1]]$aligned, fits[[2]]$aligned)
  expect_equal(fits[[2]]$consensus, rowMeans(fits[[2]]$aligned, dims = 2), tolerance = 1e-9)
})

test_that("the BLAS is known by its build, and gets its threads back even after an error", {
  before <- blas_state()
  path <- extSoftVersion()[["BLAS"]]
  builds <- c(`openblas-serial` = "none", `openblas-pthread` = "openblas",
              `openblas-openmp` = "openblas_openmp", `/blas/libblas` = "none")
  for (build in builds[vapply(names(builds), grepl, NA, dirname(path), fixed = TRUE)]) {
    expect_equal(sub(" .*", "", before), build)
  }
  X <- matrix(sin(1:40), 20)
  during <- NULL
  expect_error(procrustes_test(X, X, function(E) {
    during <<- blas_state()
    stop("my mistake")
  }), "my mistake")
  if (!startsWith(before, "openblas_openmp")) expect_match(during, " 1$")
  expect_equal(blas_state(), before)
})

duck <- function(name) {
  as.matrix(read.csv(system.file("extdata", "duck", paste0(name, ".csv"), package = "normalign")))
}

random_orthogonal <- function(d) qr.Q(qr(matrix(rnorm(d * d), d)))

two_blocks <- function(n = 80, split = 0.35) cbind(0.6, rep(c(-split, split), each = n / 2))

cost <- function(E, norm) {
  switch(norm,
    frobenius = sqrt(sum(E^2)),
    spectral = svd(E)$d[1],
    robust = sum(sqrt(rowSums(E^2)))
  )
}

small_curve <- function(alternative = alternative_diffuse(), n_mc = 3, threads = 1, seed = 1,
                        n_boot = 10, ...) {
  power_curve(
    alternative,
    n = 60, n_mc = n_mc, n_boot = n_boot, t = 0:2 / 2, threads = threads, seed = seed, ...
  )
}

quiet_test <- function(...) {
  suppressWarnings(rdpg_test(..., threads = 2), classes = "normalign_weak")
}

# A snapshot of each call's error, in a layout that does not change with testthat's version.
expect_refusals <- function(calls) {
  calls <- as.list(substitute(calls))[-1]
  env <- parent.frame()
  testthat::expect_snapshot_output(for (call in calls) {
    error <- tryCatch(eval(call, env), normalign_error = identity)
    cat(deparse(call, 500), "\n  ", deparse(error$call[[1]]), ": ", error$message, "\n", sep = "")
  })
}

# Other processes load the installed package, which pkgload::load_all() is not.
skip_without_processes <- function() {
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  testthat::skip_if_not_installed("callr")
}

wait_until <- function(condition, seconds = 120) {
  deadline <- Sys.time() + seconds
  while (!condition() && Sys.time() < deadline) Sys.sleep(0.02)
  condition()
}

local_plot_device <- function(env = parent.frame()) withr::local_pdf(NULL, .local_envir = env)

# Replaces one of the package's functions for the rest of a test.
local_replacement <- function(name, replacement, env = parent.frame()) {
  original <- get(name, asNamespace("normalign"))
  utils::assignInNamespace(name, replacement, "normalign")
  withr::defer(utils::assignInNamespace(name, original, "normalign"), env)
}

# A weighted network whose edges are independent and normal, with `change` added above the diagonal.
normal_network <- function(n = 12, sd = 1, change = 0) {
  A <- (matrix(rnorm(n * n, 0.3, 0.1 * sd), n) + change) * upper.tri(diag(n))
  A + t(A)
}

# Crossed less than once in 10^4 runs by a test of level 0.05.
expect_level <- function(p_values) {
  testthat::expect_lte(sum(p_values <= 0.05), stats::qbinom(1 - 1e-4, length(p_values), 0.05))
}

# A data set of a suggested package, without loading that.
suggested_data <- function(package, name) {
  testthat::skip_if_not(nzchar(system.file(package = package)))
  found <- new.env()
  utils::data(list = name, package = package, envir = found)
  found[[name]]
}

shapes_of <- function(sets, norm = "frobenius", ...) {
  generalized_procrustes(
    sets, norm, translate = TRUE, scale = TRUE, reflection = FALSE, threads = 2, ...
  )
}

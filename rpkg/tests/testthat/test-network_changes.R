scanned <- function(...) network_changes(..., threads = 2)
persistent <- function(count, rate, n = 12) {
  Reduce(
    function(A, t) rate * A + normal_network(n), seq_len(count + 30), 0, accumulate = TRUE
  )[-(1:31)]
}

test_that("the scan is the squared difference of the means, in R and in Java", {
  set.seed(1)
  x <- scale(matrix(rnorm(36), 12), scale = FALSE)
  plain <- sapply(1:11, function(k) {
    k * (12 - k) / 12 * sum(
      (colMeans(x[1:k, , drop = FALSE]) - colMeans(x[-(1:k), , drop = FALSE]))^2
    )
  })
  expect_equal(cusum(tcrossprod(x)), plain)
  found <- run_java("scan_series", list(
    grams = list(tcrossprod(x)), bases = list(rep(sqrt(1 / 12), 12)), blocks = rep(0:1, each = 6),
    margin = 1, draws = 0, seed = 1, threads = 1
  ))
  expect_equal(found$values, c(max(plain), max(cusum(tcrossprod(x[c(7:12, 1:6), ])))))
})

test_that("two changes are placed and described, with times in any order", {
  set.seed(2)
  hub <- replace(matrix(0, 12, 12), cbind(1, 2:12), 0.3)
  series <- lapply(1:60, function(t) normal_network(change = 0.06 * (t > 20) + hub * (t > 40)))
  found <- scanned(series)
  clear <- found$changes[found$changes$p_value < 0.01, ]
  expect_equal(clear$after, c(20, 40))
  expect_false(any(clear$drift))
  expect_equal(with(found$vertices, vertex[after == 40][which.max(statistic[after == 40])]), "1")
  dates <- as.Date("2020-01-01") + cumsum(rpois(60, 2) + 1)
  backwards <- scanned(rev(series), times = rev(dates))
  expect_true(
    all(dates[c(20, 40)] %in% backwards$changes$time & c(41, 21) %in% backwards$changes$after)
  )
  expect_output(print(backwards), format(dates[20]))
  local_plot_device()
  expect_equal(range(plot(backwards)$data$time), dates[c(1, 59)])
})

test_that("dependence is allowed for, and too much of it gets no answer", {
  set.seed(3)
  expect_warning(short <- scanned(persistent(20, 0.9)), class = "normalign_short")
  expect_equal(c(short$p.value, nrow(short$changes)), c(NA, 0))
  expect_output(print(short), "too short for its dependence")
  skip_on_cran()
  p_values <- suppressWarnings(replicate(40, scanned(persistent(60, 0.5), 1, 99)$p.value))
  expect_lt(mean(is.na(p_values)), 0.5)
  expect_level(p_values[!is.na(p_values)])
})

test_that("a cycle and a drift are told, and a covariate is taken out", {
  set.seed(4)
  weekend <- 1:56 %% 7 < 2
  series <- lapply(weekend, function(off) normal_network(change = -0.1 * off))
  expect_message(scanned(series), "cycle of 7 steps")
  expect_silent(scanned(series, adjust = data.frame(weekend)))
  load <- (1:56 > 28) + rnorm(56, sd = 0.5)
  series <- lapply(load, function(x) normal_network(change = 0.1 * x))
  # Without its covariate it is a change, or slow wandering. With it, this fails once in 1000.
  expect_false(isTRUE(suppressWarnings(scanned(series))$p.value > 0.01))
  expect_gt(scanned(series, adjust = data.frame(load))$p.value, 0.001)
  drifting <- suppressWarnings(scanned(lapply(1:60, function(t) normal_network(change = t / 1500))))
  expect_output(print(drifting), "steady drift")
  expect_error(scanned(series[1:5]), "at least 8")
  expect_error(scanned(series, adjust = weekend), "`adjust` must be a data frame")
  expect_error(scanned(series, adjust = data.frame(x = 1:5)), "`adjust` has 5 rows")
})

test_that("a step's share is that of a regression on the last value", {
  set.seed(8)
  Y <- matrix(rnorm(40), 20)
  plain <- apply(Y, 2, function(y) {
    without <- deviance(lm(y[-1] ~ y[-20]))
    max(sapply(2:16, function(at) 1 - deviance(lm(y[-1] ~ y[-20] + (1:19 > at))) / without))
  })
  expect_equal(step_shares(Y, 3), plain)
})

test_that("a density that wanders is no change, and one that jumps is", {
  skip_on_cran()
  set.seed(9)
  series <- function(jump) {
    levels <- 0.2 * c(arima.sim(list(ar = 0.6), 35)) + jump * (1:35 > 20)
    lapply(levels, function(level) normal_network(change = level))
  }
  p_values <- replicate(150, suppressWarnings(scanned(series(0), 2, 99))$p.value)
  expect_level(replace(p_values, is.na(p_values), 1))
  found <- scanned(series(3), 2)
  expect_equal(found$changes$after[which.min(found$changes$p_value)], 20)
  expect_output(print(found), "The density varies by itself")
})

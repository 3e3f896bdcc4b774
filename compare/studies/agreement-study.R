# The level and power of procrustes_test() at level 0.05, beside vegan::protest().
source("compare/studies/study.R")

noise <- function(n, d, sd = 1) matrix(rnorm(n * d, sd = sd), n)
spoiled <- function(x, count, sd) rbind(noise(count, ncol(x), sd), x[-seq_len(count), ])
related <- function(n, d, sd, change = identity) {
  function() {
    X <- noise(n, d)
    list(X, change(X + noise(n, d, sd)))
  }
}

rejections <- function(trials, norms) {
  function(draw) {
    rates(trials, function() {
      pair <- draw()
      ours <- vapply(norms, function(norm) {
        procrustes_test(pair[[1]], pair[[2]], norm, 39, strata = pair$strata, threads = 1)$p.value
      }, numeric(1))
      design <- permute::how(nperm = 39, blocks = pair$strata)
      c(protest = vegan::protest(pair[[1]], pair[[2]], permutations = design)$signif, ours) <= 0.05
    })
  }
}

norms <- c("frobenius", "spectral", "robust")
run_study("agreement-level", list(
  "Normal" = function() list(noise(30, 2), noise(30, 2)),
  "Heavy tails" = function() replicate(2, matrix(rt(60, 1), 20), simplify = FALSE),
  "Strata that differ" = function() {
    strata <- rep(1:3, 10)
    list(noise(30, 2) + 2 * strata, noise(30, 2) + 2 * strata, strata = strata)
  }
), rejections(1000, norms))

run_study("agreement-power", list(
  "Noise" = related(30, 2, 2.5),
  "Noise, 3-D" = related(30, 3, 2.5),
  "A tenth of one set far off" = related(30, 2, 1, function(Y) spoiled(Y, 3, 30)),
  "A third of one set far off" = related(30, 2, 0.5, function(Y) spoiled(Y, 10, 30)),
  "Heavy tails" = related(30, 2, 0, function(Y) Y + rt(60, 1)),
  "One axis of three agrees" = related(30, 3, 0.3, function(Y) cbind(Y[, 1], noise(30, 2))),
  "One shared far point, and nothing else" = function() {
    replicate(2, rbind(c(30, 0), noise(29, 2)), simplify = FALSE)
  }
), rejections(400, norms))

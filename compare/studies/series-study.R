# The level of network_changes(), its power against shuffling times, and how it places changes.
source("compare/studies/study.R")
source("compare/studies/series-settings.R")

level <- function(trials) {
  function(setting) {
    rates(trials, function() {
      found <- scan_series(do.call(draw_series, setting))
      c(
        level = isTRUE(found$p.value <= 0.05), too_short = is.na(found$p.value),
        cycle = !is.null(found$cycle)
      )
    })
  }
}

# The same scans of the total, the edges and the degrees, with the times shuffled freely.
shuffled <- function(series) {
  edges <- t(sapply(series, `[`, dyads))
  before <- 2:(length(series) - 2)
  grams <- lapply(list(rowSums(edges), edges, t(sapply(series, rowSums))), function(x) {
    tcrossprod(scale(x, scale = FALSE))
  })
  steps <- outer(seq_along(series), before, "<=") / rep(
    sqrt(before * (length(series) - before)), each = length(series)
  )
  scans <- sapply(0:199, function(k) {
    moved <- if (k == 0) steps else steps[sample(nrow(steps)), ]
    vapply(grams, function(gram) max(colSums(moved * (gram %*% moved))), 1)
  })
  best <- apply(apply(-scans, 1, rank), 1, min)
  mean(best <= best[1]) <= 0.05
}

at_vertex <- dyads[, 1] == 3 | dyads[, 2] == 3
kinds <- list(Density = 0.17, Blocks = 0.16 * (2 * inside - 1), `One vertex` = 0.8 * at_vertex)
run_study("series-power", kinds, function(kind) {
  rates(150, function() {
    series <- draw_series(50, change = function(t) (t > 30) * 0.75 * kind)
    c(network_changes = isTRUE(scan_series(series)$p.value <= 0.05), shuffled = shuffled(series))
  })
})

places <- list(
  "One clear change" = list(at = 30, size = 2), "One faint change" = list(at = 30, size = 1),
  "One clear change, persistence 0.3" = list(at = 30, size = 3, persistence = 0.3),
  "Two clear changes" = list(at = c(20, 40), size = 2.5)
)
run_study("series-places", places, function(setting) {
  rates(150, function() {
    kind <- setting$size * kinds[[sample(3, 1)]]
    series <- draw_series(
      60, c(setting$persistence, 0)[1], change = function(t) sum(t > setting$at) %% 2 * kind
    )
    found <- scan_series(series)$changes
    nearest <- vapply(setting$at, function(at) which.min(c(abs(found$after - at), 1e9)), 1L)
    near <- found[nearest, ]
    c(
      found = mean(!is.na(near$after)),
      within_two = mean((abs(near$after - setting$at) <= 2) %in% TRUE),
      covered = mean((near$earliest <= setting$at & setting$at <= near$latest) %in% TRUE),
      false = nrow(found) - sum(unique(nearest) <= nrow(found))
    )
  })
})
run_study("series-level", at_lengths(steady, c(20, 50, 200)), level(1000))
run_study("series-other", at_lengths(other_steady, c(35, 100)), level(300))

# Series of 0/1 networks on 30 vertices in two blocks. `change(t)` is added to the log odds at time
# t.
size <- 30
dyads <- which(upper.tri(diag(size)), arr.ind = TRUE)
inside <- (dyads[, 1] <= 15) == (dyads[, 2] <= 15)

wandering <- function(length, width, rate) {
  steps <- matrix(rnorm((length + 50) * width, sd = sqrt(1 - rate^2)), ncol = width)
  matrix(stats::filter(steps, rate, "recursive"), ncol = width)[-(1:50), , drop = FALSE]
}

draw_series <- function(length, persistence = 0, activity = 0, weekly = 0, overall = 0,
  change = function(t) 0) {
  active <- if (activity > 0) 0.4 * wandering(length, size, activity) else matrix(0, length, size)
  level <- if (overall > 0) 0.2 * wandering(length, 1, overall) else numeric(length)
  edges <- NULL
  lapply(seq_len(length), function(t) {
    odds <- inside - 2 + active[t, dyads[, 1]] + active[t, dyads[, 2]] + level[t] - weekly *
      (t %% 7 < 2) + change(t)
    fresh <- runif(nrow(dyads)) < plogis(odds)
    edges <<- if (t == 1) fresh else ifelse(runif(nrow(dyads)) < persistence, edges, fresh)
    A <- matrix(0, size, size)
    A[dyads] <- edges
    A + t(A)
  })
}

steady <- list(
  Independent = list(), "An edge persists with chance 0.1" = list(persistence = 0.1),
  "With chance 0.8" = list(persistence = 0.8),
  "The vertices' activity is AR(1), 0.7" = list(activity = 0.7),
  "A weekly cycle" = list(weekly = 1)
)
other_steady <- list(
  "An edge persists with chance 0.5" = list(persistence = 0.5),
  "Activity is AR(1), 0.4" = list(activity = 0.4),
  "Persistence, activity and a cycle" = list(persistence = 0.3, activity = 0.5, weekly = 0.7),
  "The density alone is AR(1), 0.6" = list(overall = 0.6),
  "The density alone is AR(1), 0.9" = list(overall = 0.9)
)
at_lengths <- function(settings, lengths) {
  unlist(recursive = FALSE, lapply(lengths, function(length) {
    setNames(lapply(settings, c, length = length), paste0(names(settings), ", length ", length))
  }))
}
scan_series <- function(series, ...) {
  suppressMessages(suppressWarnings(network_changes(series, 2, 199, threads = 1, ...)))
}

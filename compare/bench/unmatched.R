# The functions for inputs that do not correspond, and the scan of a series, as their inputs grow.
source("compare/studies/point-settings.R")
source("compare/studies/connectomes.R")
timed <- function(code) system.time(code)[[3]]

for (n in c(200, 1e4, 1e5)) {
  trials <- replicate(
    if (n == 200) 9 else 3, pose_trial(same(function() cloud(n, 3), if (n == 200) 0.05 else 0.005)),
    FALSE
  )
  before <- if (n > 200) allocated()
  found <- vapply(trials, function(trial) {
    c(timed(fit <- match_points(trial$X, trial$Y)), trial$right(fitted(fit)))
  }, c(1, 1))
  say(
    "match_points(), %g points in 3-D: %.2f s, %d of %d right%s", n, median(found[1, ]),
    sum(found[2, ]), length(trials),
    if (n > 200) {
      sprintf(", %.0f MB allocated", (allocated() - before) / length(trials) / 2^20)
    } else {
      ""
    }
  )
}

for (stem in connectome_files[names(connectome_files) == "Fly"]) {
  fly <- read_connectome(stem)
  seconds <- with(fly, race(
    alone = function() match_networks(A[left, left], A[right, right]),
    between = function() {
      match_networks(A[left, left], A[right, right], between = list(A[left, right], A[right, left]))
    },
    rounds = 1
  ))
  say("The fly: %.1f s, or %.1f s with the edges between", seconds$alone, seconds$between)
}

graphs <- replicate(2, sample_rdpg(three_blocks(1e5, 10)))
say(
  "network_distribution_test(), 1e5 vertices: %.1f s",
  timed(network_distribution_test(graphs[[1]], graphs[[2]]))
)

series <- lapply(rep(c(10, 10.5), c(600, 400)), function(degree) {
  sample_rdpg(three_blocks(1000, degree))
})
for (count in c(500, 1000)) {
  say(
    "network_changes(), %d networks of 1000 vertices: %.1f s", count,
    timed(network_changes(tail(series, count)))
  )
}

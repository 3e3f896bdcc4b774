# The benchmarks that start from R. Arguments, if any, name the ones to run.
options(java.parameters = "-Xmx2g")
library(normalign)
source("compare/paper/paper-way.R")

# Median seconds of each function. They take turns, so that a busy spell slows all alike.
race <- function(..., rounds, warm = TRUE) {
  runners <- list(...)
  if (warm) for (run in runners) run()
  times <- replicate(rounds, vapply(runners, function(run) {
    start <- Sys.time()
    run()
    as.numeric(Sys.time() - start, units = "secs")
  }, numeric(1)))
  as.list(setNames(apply(rbind(times), 1, median), names(runners)))
}

say <- function(format, ...) cat(sprintf(format, ...), "\n", sep = "")

names <- commandArgs(trailingOnly = TRUE)
for (name in if (length(names) > 0) names else c("pair", "test", "solvers", "graphs")) {
  set.seed(1)
  say("== %s", name)
  source(sprintf("compare/bench/%s.R", name))
}

# A fresh process, since this one has raised its heap.
if (length(names) == 0) {
  seconds <- callr::r(function() {
    system.time(normalign::power_curve(normalign::alternative_diffuse(), n_mc = 1, seed = 1))[[3]]
  })
  say("One full curve (1000 pairs, 21 strengths) in the default heap: %.0f s", seconds)
}

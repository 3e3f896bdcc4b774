# The benchmarks that start from R. Arguments, if any, name the ones to run.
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

say <- function(format, ...) writeLines(sprintf(format, ...))

# The bytes that Java has allocated so far.
allocated <- function() {
  factory <- "java/lang/management/ManagementFactory"
  bean <- rJava::.jcall(factory, "Ljava/lang/management/ThreadMXBean;", "getThreadMXBean")
  rJava::.jcall(
    rJava::.jcast(bean, "com/sun/management/ThreadMXBean"), "J", "getTotalThreadAllocatedBytes"
  )
}

# The most bytes that R held for this code, garbage included.
peak_in_r <- function(code) {
  before <- gc(reset = TRUE)[2, 1]
  force(code)
  8 * (gc()[2, 5] - before)
}

three_blocks <- function(n, degree) {
  (0.9 * diag(3) + 0.1)[rep_len(1:3, n), ] * sqrt(degree / n / 0.48)
}

names <- commandArgs(trailingOnly = TRUE)
all <- c(
  "pair", "test", "networks", "input", "solvers", "sizes", "certificates", "many", "graphs",
  "released"
)
for (name in if (length(names) > 0) names else all) {
  set.seed(1)
  say("== %s", name)
  source(sprintf("compare/bench/%s.R", name))
}

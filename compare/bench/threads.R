# Two threads against one in each resampling function, and the cost of a fork's first fit.
X <- matrix(rnorm(12000), 300)
Y <- matrix(rnorm(12000), 300)
P <- three_blocks(500, 20)
graphs <- replicate(40, sample_rdpg(P))
x <- rep(1:2, 20)
shapes <- array(rnorm(90 * 2000), c(30, 3, 2000)) + 10 * rnorm(90)
size <- runif(2000)
calls <- alist(
  procrustes_test(X, Y, n_perm = 9999), bootstrap_statistics(P, n_boot = 2000),
  network_test(graphs[[1]], graphs[[2]], 3, 19999),
  rdpg_test(graphs[[1]], graphs[[2]], 3, "T_R", 1999),
  network_group_test(graphs, x, 3, 4999), network_lm(graphs ~ x, NULL, 3, 4999),
  procrustes_lm(shapes ~ size, NULL, 9999),
  procrustes_lm(shapes[, , 1:500] ~ size[1:500], NULL, 9999)
)
for (call in calls) {
  on <- function(threads) function() eval(as.call(c(as.list(call), threads = threads)))
  seconds <- race(one = on(1), two = on(2), rounds = 7)
  say(
    "%s: %.2f s on one thread, and two are %.2f times as fast", deparse(call[[1]]), seconds$one,
    seconds$one / seconds$two
  )
}

seconds <- in_release(quote({
  fit <- function() spectral_procrustes(diag(2), diag(2))
  fit()
  median(unlist(parallel::mclapply(1:5, mc.cores = 2, mc.preschedule = FALSE, function(k) {
    fit()
    helper <- ps::ps_handle(normalign:::servers[[as.character(Sys.getpid())]][[1]]$pid)
    sum(ps::ps_cpu_times(helper), proc.time()[1:2])
  })))
}))
say(
  "A fork's first fit: %.2f s of CPU, %.2f of released", seconds$now, seconds$now / seconds$released
)

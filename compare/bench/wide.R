# The consensus and the test of agreement at large sizes, on one thread, against plain R and vegan.
# The plain loop stops when it settles, is as low as our value (`enough`), or has had 5 minutes.
plain_consensus <- function(sets, robust, enough) {
  M <- sets[[1]]
  aligned <- sets
  pulls <- rep(list(1), length(sets))
  value <- Inf
  deadline <- Sys.time() + 300
  repeat {
    aligned <- Map(function(X, w) X %*% polar(crossprod(w * X, M)), sets, pulls)
    M <- Reduce(`+`, Map(`*`, aligned, pulls)) / Reduce(`+`, pulls)
    r <- lapply(aligned, function(X) sqrt(rowSums((X - M)^2)))
    if (robust) pulls <- lapply(r, function(x) 1 / x)
    before <- value
    value <- if (robust) sum(unlist(r)) else sqrt(sum(unlist(r)^2))
    if (before - value < 1e-10 * value || value <= enough * (1 + 1e-10) || Sys.time() > deadline) {
      return(value)
    }
  }
}
scans <- function(d, noise) {
  signal <- matrix(rnorm(1000 * d), 1000)
  replicate(20, (signal + rnorm(1000 * d, sd = noise)) %*% qr.Q(qr(matrix(rnorm(d * d), d))), FALSE)
}

for (case in list(list(200, 1, "frobenius"), list(200, 1, "robust"), list(100, 3, "frobenius"))) {
  sets <- scans(case[[1]], case[[2]])
  values <- list()
  seconds <- race(
    ours = function() values$ours <<- generalized_procrustes(sets, case[[3]], threads = 1)$value,
    plain = function() values$plain <<- plain_consensus(sets, case[[3]] == "robust", values$ours),
    rounds = if (case[[2]] == 1) 5 else 1, warm = case[[2]] == 1
  )
  say(
    "20 sets of 1000 x %d, noise %d, %s: %.1f s, %.2f times plain R's. Values' ratio less 1: %.0e",
    case[[1]], case[[2]], case[[3]], seconds$ours, seconds$ours / seconds$plain,
    values$ours / values$plain - 1
  )
}

data(BCI, package = "vegan")
tables <- list(
  unname(as.matrix(BCI)), normal(36, 3000), normal(200, 5), normal(200, 20), normal(200, 50)
)
for (X in tables) {
  Y <- sqrt(abs(X[sample(nrow(X)), ]))
  shuffles <- if (ncol(X) > 1000) 1 else 999
  seconds <- race(
    ours = function() procrustes_test(X, Y, threads = 1, axes = seq_len(ncol(X))),
    theirs = function() if (shuffles > 1) vegan::protest(X, Y) else svd(crossprod(X, Y), 0, 0),
    rounds = if (ncol(X) > 50) 1 else 15, warm = ncol(X) <= 50
  )
  say(
    "999 shuffles of %d x %d: %.2f s, %.2g times protest()'s%s", nrow(X), ncol(X), seconds$ours,
    seconds$ours / seconds$theirs / (999 / shuffles),
    if (shuffles == 1) ", scaled up from one" else ""
  )
}

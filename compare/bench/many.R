# generalized_procrustes() against shapes::procGPA(), and procrustes_test() against protest().
# All run on one thread.
options(rgl.useNULL = TRUE)
shape <- matrix(rnorm(300), 100)
specimens <- function(count) {
  replicate(count, {
    turn <- qr.Q(qr(matrix(rnorm(9), 3)))
    runif(1, 1, 2) * (shape + rnorm(300, sd = 0.05)) %*% (turn * det(turn)) + rnorm(1)
  })
}
ours <- function(sets, norm = "frobenius") {
  force(sets)
  function() generalized_procrustes(sets, norm, TRUE, TRUE, FALSE, threads = 1)
}

sets <- specimens(1000)
for (warm in 1:3) ours(sets)()
seconds <- race(
  ours = ours(sets), spectral = ours(sets, "spectral"),
  theirs = function() shapes::procGPA(sets, pcaoutput = FALSE, distances = FALSE),
  rounds = 1, warm = FALSE
)
say(
  "1000 specimens: %.2f s, %.0f times as fast as procGPA(). Spectral: %.1f s",
  seconds$ours, seconds$theirs / seconds$ours, seconds$spectral
)
seconds <- race(ours = ours(sets), robust = ours(sets, "robust"), rounds = 5)
say("The robust consensus: %.1f times the Frobenius one", seconds$robust / seconds$ours)
counts <- c(250, 1000, 4000)
seconds <- do.call(race, c(lapply(counts, function(count) ours(specimens(count))), rounds = 3))
say("%d specimens: %.0f us each", counts, 1e6 * unlist(seconds) / counts)

for (n in c(25, 200)) {
  X <- matrix(rnorm(3 * n), n)
  Y <- X + rnorm(3 * n, sd = 3)
  seconds <- race(
    ours = function() procrustes_test(X, Y, n_perm = 9999, threads = 1),
    theirs = function() vegan::protest(X, Y, permutations = 9999),
    rounds = 5
  )
  say(
    "9999 shuffles of %d x 3, one thread: %.3f s, %.1f times as fast as protest()", n, seconds$ours,
    seconds$theirs / seconds$ours
  )
}

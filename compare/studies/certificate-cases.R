# Six kinds of pair to certify. Each is a function of the dimension.
noise <- function(n, d, sd = 1) matrix(rnorm(n * d, sd = sd), n)
turn <- function(d) qr.Q(qr(noise(d, d)))
disturbed <- function(change) {
  function(d) {
    Y <- noise(100, d)
    list(change(Y, d) %*% turn(d), Y)
  }
}
kinds <- list(
  "pure noise" = function(d) list(noise(30, d), noise(30, d)),
  "two rotations" = disturbed(
    function(Y, d) rbind(Y[1:55, ], Y[56:100, ] %*% turn(d)) + noise(100, d, 0.05)
  ),
  "heavy tails" = disturbed(function(Y, d) Y + 0.3 * rt(100 * d, 1.5)),
  "60% outliers" = disturbed(
    function(Y, d) rbind(noise(60, d, 2), Y[61:100, ] + noise(40, d, 0.05))
  ),
  "small noise" = disturbed(function(Y, d) Y + noise(100, d, 0.05)),
  "graphs" = function(d) {
    X <- sbm_positions(1000, d)
    replicate(2, suppressWarnings(ase(sample_rdpg(X), d)), simplify = FALSE)
  }
)

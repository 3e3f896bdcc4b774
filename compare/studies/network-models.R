# The networks of the studies, from matrices of their edges' means.

blocks <- function(n, within, between, count = 2, block = rep_len(seq_len(count), n)) {
  between + (within - between) * outer(block, block, "==")
}

mirrored <- function(values, n) {
  A <- matrix(0, n, n)
  A[upper.tri(A)] <- values
  A + t(A)
}

binary <- function(P) mirrored(runif(choose(nrow(P), 2)) < P[upper.tri(P)], nrow(P))

counts <- function(P) {
  mirrored(rnbinom(choose(nrow(P), 2), size = 0.5, mu = 10 * P[upper.tri(P)]), nrow(P))
}

heavy_counts <- function(P) {
  dyads <- choose(nrow(P), 2)
  mirrored(rpois(dyads, 10 * P[upper.tri(P)] * exp(rnorm(dyads, sd = 2))), nrow(P))
}

# Seven dyads in ten share one draw, so ties tend to be returned.
reciprocal <- function(P) {
  n <- nrow(P)
  draws <- mirrored(runif(choose(n, 2)), n)
  apart <- binary(P * 0 + 0.3) == 1
  draws[apart] <- runif(sum(apart))
  (draws < P) * (1 - diag(n))
}

hubs <- function(n = 150) {
  blocks(n, 0.5, 0.15) * tcrossprod(pmin(1.4, 0.22 * (seq_len(n) / n)^-0.6))
}

# One individual's means: its own density, and its own activity at each vertex.
subject <- function(P) P * exp(rnorm(1, sd = 0.1)) * tcrossprod(exp(rnorm(nrow(P), sd = 0.15)))

# Changes of strength t, from 0 to 1.
denser <- function(P, t) P * (1 + t)

sharper <- function(P, t) pmax(P + t * (P - mean(P)), 0)

# The first vertices take on the ties of their neighbours, which lie in the next block.
moved <- function(count) {
  function(P, t) {
    source <- seq_len(nrow(P))
    source[seq_len(count)] <- seq_len(count) + 1
    P + t * (P[source, source] - P)
  }
}

activity <- function(P, t) P * tcrossprod(1 + t * runif(nrow(P), -0.7, 0.7))

clique <- function(P, t) {
  P[1:24, 1:24] <- P[1:24, 1:24] + t * (1 - P[1:24, 1:24])
  P
}

# Turns a null up to scale into one of equal probabilities, by thinning the likelier network.
# A biased coin would lose no edges, but its odds need an estimate of P, whose error breaks the
# level on dense graphs.

thin_edges <- function(edges, ratios) {
  draws <- stats::runif(length(ratios))
  edges$x <- (edges$x != 2 & draws < ratios) + 2 * (edges$x != 1 & draws < 1 / ratios)
  lapply(edges, `[`, edges$x > 0)
}

# P2 / P1 on each edge. For a scale per vertex it is c_i c_j, with c set so that each vertex's edges
# divide between the networks as expected. Half an edge each way keeps c finite.
probability_ratios <- function(edges, n, per_vertex) {
  in_second <- as.double(edges$x >= 2)
  copies <- 1 + (edges$x == 3)
  overall <- (sum(in_second) + 0.5) / (sum(copies - in_second) + 0.5)
  factors <- rep(1, n)
  m <- length(edges$x)
  if (per_vertex && m > 0) {
    incidence <- Matrix::sparseMatrix(c(edges$i, edges$j), rep(1:m, 2), x = 1, dims = c(n, m))
    observed <- as.vector(incidence %*% in_second) + 0.5
    for (step in seq_len(500)) {
      ratios <- overall * factors[edges$i] * factors[edges$j]
      shares <- ratios / (1 + ratios)
      expected <- as.vector(incidence %*% (copies * shares)) + factors / (1 + factors)
      factors <- factors * (observed / expected)^0.9
      if (max(abs(observed / expected - 1)) < 1e-4) break
    }
  }
  overall * factors[edges$i] * factors[edges$j]
}

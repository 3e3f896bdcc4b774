# The corrected bootstrap: resampling given the sum of the two adjacency matrices.

# The source of a batch that deals each edge of only one network to either.
edge_deal <- function(graphs, embeddings, hypothesis) {
  edges <- triplets(weighted_sum(graphs, 1:2))
  upper <- which(edges$i < edges$j)
  # x is 1 for the first network alone, 2 for the second, and 3 for both, which must come last.
  edges <- as.data.frame(lapply(edges, `[`, upper[order(edges$x[upper] == 3)]))
  lone <- edges$x != 3
  chances <- if (hypothesis == "rotation") {
    rep(0.5, sum(lone))
  } else {
    ratios <- probability_ratios(edges, nrow(graphs[[1]]), hypothesis == "vertex_scale")
    tilted_chances(edges[lone, ], ratios[lone], embeddings)
  }
  list(
    "dealPairs", java_array(edges$i - 1L), java_array(edges$j - 1L), java_array(chances),
    nrow(graphs[[1]]), ncol(embeddings[[1]])
  )
}

# P2 / P1 on each edge. For a scale per vertex it is c_i c_j, with c set so that each vertex's edges
# divide between the networks as expected. Half an edge each way keeps c finite.
probability_ratios <- function(edges, n, per_vertex) {
  in_second <- as.double(edges$x >= 2)
  copies <- 1 + (edges$x == 3)
  overall <- (sum(in_second) + 0.5) / (sum(copies - in_second) + 0.5)
  factors <- rep(1, n)
  if (per_vertex && nrow(edges) > 0) {
    m <- nrow(edges)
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

# The chance that an edge of exactly one network is the first's: p1 (1 - p2) against p2 (1 - p1).
tilted_chances <- function(edges, ratios, embeddings) {
  estimates <- lapply(embeddings, function(X) {
    signs <- sign(attr(X, "values"))
    as.vector((X[edges$i, , drop = FALSE] * X[edges$j, , drop = FALSE]) %*% signs)
  })
  first <- pmin(pmax(0, estimates[[1]] + estimates[[2]]) / (1 + ratios), 0.95 / pmax(1, ratios))
  odds <- (1 - ratios * first) / (ratios * (1 - first))
  odds / (1 + odds)
}

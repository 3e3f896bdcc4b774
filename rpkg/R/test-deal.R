# The corrected bootstrap: resampling given the sum of the two adjacency matrices.

# Dealing blurs whatever the networks differ in, so dealt pairs can embed far more noisily than the
# observed one, and hide a large change. So this is a permutation test of each statistic over its
# noise, with the null sample put back on the scale of the `observed` statistics.
dealt_null <- function(graphs, embeddings, observed, scree, run) {
  edges <- pooled_edges(graphs)
  scaled <- run$invariance != "rotation"
  counts <- if (scaled) vapply(graphs, function(A) length(A@x) + 1, numeric(1)) else c(1, 1)
  noise_edges <- scree$noise_edge / edge_ratio(2) * sqrt(counts / mean(counts))
  studentised <- function(chances, n_boot) {
    source <- list(
      "dealPairs", java_array(edges$i - 1L), java_array(edges$j - 1L), java_array(chances),
      nrow(graphs[[1]]), ncol(embeddings[[1]])
    )
    run$n_boot <- n_boot
    dealt <- do.call(run_batch, c(list(source), run))
    noise <- embedding_noise(dealt$sizes, noise_edges, scaled)
    dealt$statistics[[1]] / ifelse(is.finite(noise) & noise > 0, noise, 1)
  }
  # The observed pair takes the same path as the others, so that a deal which repeats it ties.
  actual <- studentised(as.double(edges$x[edges$x != 3] == 1), 1)
  null <- studentised(deal_chances(edges, embeddings, run$invariance), run$n_boot)
  sweep(null, 2, ifelse(actual > 0, observed / actual, 1), "*")
}

# In proportion to each statistic's typical null value, for each pair of `sizes`. With the noise
# edge at 2 s, an eigenvalue l shows as l + s^2 / l, and a share (s / l)^2 of its vector is noise.
embedding_noise <- function(sizes, noise_edges, scaled) {
  variances <- Reduce(`+`, lapply(1:2, function(side) {
    shown <- matrix(sizes[, , side], nrow(sizes))
    clearance <- pmax(shown / noise_edges[side], 1, na.rm = TRUE)
    # The cap did better in simulations than the eigenvalue itself, which weighs strong ones more.
    noise <- pmin(shown, noise_edges[side]) / (clearance + sqrt(clearance^2 - 1))^2
    if (scaled) noise / rowSums(shown) else noise
  }))
  spectral <- statistic_names %in% c("T_S", "T_S_hat")
  sqrt(cbind(rowSums(variances), apply(variances, 1, max)))[, 1 + spectral, drop = FALSE]
}

# x is 1 for the first network alone, 2 for the second, and 3 for both, which must come last.
pooled_edges <- function(graphs) {
  edges <- triplets(weighted_sum(graphs, 1:2))
  upper <- which(edges$i < edges$j)
  as.data.frame(lapply(edges, `[`, upper[order(edges$x[upper] == 3)]))
}

# For each edge of only one network, the chance that it is dealt to the first.
deal_chances <- function(edges, embeddings, hypothesis) {
  lone <- edges$x != 3
  if (hypothesis == "rotation") {
    return(rep(0.5, sum(lone)))
  }
  ratios <- probability_ratios(edges, nrow(embeddings[[1]]), hypothesis == "vertex_scale")
  tilted_chances(edges[lone, ], ratios[lone], embeddings)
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

# Three million edges with text ids, against igraph.
ids <- sprintf("user%07d", sample(1e7, 3e5))
pairs <- matrix(sample(3e5, 6e6, TRUE), ncol = 2)
pairs <- cbind(pmin(pairs[, 1], pairs[, 2]), pmax(pairs[, 1], pairs[, 2]))
edges <- data.frame(from = ids[pairs[, 1]], to = ids[pairs[, 2]])
for (directed in c(FALSE, TRUE)) {
  seconds <- race(
    ours = function() as_adjacency(edges, directed = if (directed) TRUE, weights = TRUE),
    igraph = function() igraph::as_adjacency_matrix(igraph::graph_from_data_frame(edges, directed)),
    rounds = 3, warm = FALSE
  )
  say(
    "%s: %.1f s, %.2f times as fast as igraph", if (directed) "Directed" else "Undirected",
    seconds$ours, seconds$igraph / seconds$ours
  )
}

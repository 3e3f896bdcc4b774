# A user's script against release 0.2.0, which calls each of its new exports. Do not change it.
released_program <- function() {
  X <- matrix(sin((1:60)^2), 20, dimnames = list(letters[1:20], NULL))
  sets <- lapply(c(a = 1, b = 2, c = 3, d = 4, e = 5), function(k) {
    k * (X[, (k + 0:2) %% 3 + 1] + matrix(cos(k * (1:60)^2), 20) / 20) + k
  })
  gappy <- sets
  gappy$b[3, ] <- NA
  set.seed(1)
  P <- cbind(0.6, rep(c(-0.4, 0.4), each = 20))
  graphs <- lapply(rep(c(1, 0.8), each = 6), function(size) sample_rdpg(size * P))
  group <- rep(c("x", "y"), each = 6)
  results <- list(
    shapes = generalized_procrustes(sets, "frobenius", TRUE, TRUE, FALSE, threads = 1),
    robust = generalized_procrustes(gappy, "robust", TRUE, TRUE, TRUE, missing = "omit"),
    partial = procrustes_fit(X, gappy$b, translate = TRUE, scale = TRUE, missing = "omit"),
    agreement = procrustes_test(X, sets$a, "frobenius", 19, strata = rep(1:2, 10), threads = 1),
    pair = network_test(graphs[[1]], graphs[[12]], 2, 19, threads = 1),
    groups = network_group_test(graphs, group, 2, 19, threads = 1),
    paired = network_group_test(graphs, group, strata = rep(1:6, 2), threads = 1)
  )
  results$summary <- summary(results$robust)
  fits <- results[c("shapes", "robust")]
  edges <- data.frame(w = 2:3, a = c("a", "b"), b = "c")
  values <- list(
    fits = lapply(fits, `[`, c("consensus", "aligned", "value", "scale", "missing", "converged")),
    methods = lapply(fits, function(fit) list(fitted(fit), residuals(fit), predict(fit, X))),
    summary = results$summary$sets[c("set", "distance")], partial = fitted(results$partial),
    agreement = results$agreement[c("statistic", "estimate", "parameter", "exact")],
    pair = results$pair[c("parameter", "totals")],
    groups = lapply(results[c("groups", "paired")], `[`, c("parameter", "exact")),
    # Their eigenvectors are computed to 1e-4.
    draws = lapply(results[c("pair", "groups", "paired")], function(test) {
      list(test$observed, test$estimate, test$vertices$statistic, abs(c(0, test$networks$axis_1)))
    }),
    embeddings = lapply(c("unfolded", "omnibus"), function(method) {
      c(joint_embedding(graphs[1:3], 2, method))
    }),
    adjacency = as.matrix(as_adjacency(edges, ends = c("a", "b"), weights = "w"))
  )
  list(results = results, values = values)
}

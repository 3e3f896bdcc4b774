# A user's script against release 0.1.0, which calls every export. Do not change it.
released_program <- function() {
  X <- matrix(sin((1:60)^2), 20)
  Y <- X[, c(2, 3, 1)] + matrix(cos((1:60)^2), 20) / 20
  Y[1:3, ] <- 2 - Y[1:3, ]
  P <- cbind(0.6, rep(c(-0.4, 0.4), each = 40))
  set.seed(1)
  graphs <- lapply(c(1, 0.9, 0.8), function(size) sample_rdpg(size * P))
  blocks <- sbm_positions(12, 3)
  alternatives <- list(alternative_diffuse(), alternative_rank_one(1), alternative_salt_pepper())
  perturbed <- lapply(alternatives, function(alternative) alternative(blocks)(0.5))
  draws <- bootstrap_statistics(P, 0.9 * P, 3, "local", 1)
  plugin <- rdpg_test(graphs[[1]], graphs[[2]], 2, "T_F", 19, "plugin", threads = 1)
  results <- list(
    fit = procrustes_fit(X, Y, "robust", FALSE, FALSE, TRUE, rep(1:2, 10), TRUE),
    loss = procrustes_fit(X, 2 * Y + 1, "tukey", TRUE, TRUE, cutoff = 0.5),
    closed = procrustes_fit(X, Y, translate = TRUE, scale = TRUE, reflection = FALSE),
    test = rdpg_test(graphs[[1]], graphs[[3]], 2, n_boot = 19, threads = 1),
    choice = choose_dimension(graphs[[1]], max_d = 4),
    mirror = euclidean_mirror(graphs, d = 2),
    curve = power_curve(alternatives[[1]], 60, 2, 2, 10, 0:1, 0.05, "local", 1, seed = 1)
  )
  results$summary <- summary(results$fit)
  written <- write_power_curve(results$curve, tempfile(), 1)
  fits <- results[c("fit", "loss", "closed")]
  values <- list(
    solvers = lapply(
      list(orthogonal_procrustes, spectral_procrustes, robust_procrustes),
      function(solve) solve(t(X), t(Y), diag(3), TRUE)
    ),
    fits = lapply(fits, `[`, c("rotation", "scale", "translation", "value", "converged")),
    methods = lapply(fits, function(fit) list(fitted(fit), residuals(fit), predict(fit, diag(3)))),
    inliers = results$loss$inliers, statistics = procrustes_statistics(X, Y),
    graph = as.matrix(graphs[[1]]), blocks = blocks, perturbed = perturbed, draws = draws,
    adjacency = as.matrix(as_adjacency(data.frame(from = c("a", "b"), to = "c", weight = 2:3))),
    embedding = ase(graphs[[1]], 2), choice = results$choice[c("d", "clear", "elbow")],
    plugin = plugin[c("statistic", "parameter", "p.value", "statistics", "p_values", "movement")],
    test = results$test[c("statistics", "movement", "clipped")],
    distances = as.matrix(network_distances(graphs, 2, "robust")), mirror = results$mirror$points,
    power = results$curve$power, written = utils::read.csv(written[1])
  )
  list(results = results, values = values)
}

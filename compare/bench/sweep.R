# Each export that computes, over a grid of shapes, beside a few lines of plain R on one thread.
# A rival that resamples runs 9 resamples, and its time is scaled up to our 199.
polar <- function(M) with(svd(M), u %*% t(v))
lengths_of <- function(E) sqrt(rowSums(E^2))
normal <- function(n, d) matrix(rnorm(n * d), n)
leading <- function(A, d = 3) {
  if (nrow(A) <= 100) eigen(as.matrix(A), symmetric = TRUE) else RSpectra::eigs_sym(A, d)
}
embed <- function(A) with(leading(A), vectors[, 1:3] %*% diag(sqrt(abs(values[1:3]))))
reweighted <- function(X, Y) {
  weights <- 1
  value <- Inf
  for (step in 1:500) {
    r <- lengths_of(X - Y %*% polar(crossprod(weights * Y, X)))
    if (value - sum(r) < 1e-10 * sum(r)) break
    value <- sum(r)
    weights <- 1 / pmax(r, 1e-12)
  }
}
consensus <- function(sets) {
  M <- sets[[1]]
  for (step in 1:100) {
    aligned <- lapply(sets, function(X) X %*% polar(crossprod(X, M)))
    before <- M
    M <- Reduce(`+`, aligned) / length(sets)
    if (sum((M - before)^2) < 1e-10 * sum(M^2)) break
  }
  aligned
}
resampled <- function(prepare, once) {
  structure(list(prepare = prepare, once = once), class = "resampled")
}
explained <- function(Y, group) sum(rowsum(Y, sample(group))^2)
edges_of <- function(graphs) t(sapply(graphs, function(A) as.matrix(A)[lower.tri(A)]))

pair_jobs <- function(n, d) {
  X <- normal(n, d)
  Y <- (X + normal(n, d) / 4) %*% polar(normal(d, d))
  A <- t(X)
  B <- t(Y)
  closed <- function() X - Y %*% polar(crossprod(Y, X))
  list(
    orthogonal_procrustes = list(function() orthogonal_procrustes(A, B), closed),
    procrustes_fit = list(function() procrustes_fit(X, Y), closed),
    robust_procrustes = list(function() robust_procrustes(A, B), function() reweighted(X, Y)),
    procrustes_test = list(
      function() procrustes_test(X, Y, n_perm = 199, threads = 1, axes = seq_len(d)),
      resampled(function() NULL, function(x) svd(crossprod(X, Y[sample(n), ]), 0, 0))
    )
  )
}

set_jobs <- function(k, n, d) {
  shape <- normal(n, d)
  sets <- replicate(k, shape + normal(n, d) / 10, FALSE)
  group <- rep_len(c("a", "b"), k)
  list(
    generalized_procrustes = list(
      function() generalized_procrustes(sets, threads = 1), function() consensus(sets)
    ),
    procrustes_lm = list(
      function() {
        procrustes_lm(generalized_procrustes(sets, threads = 1) ~ group, n_perm = 199, threads = 1)
      },
      resampled(function() t(sapply(consensus(sets), c)), function(Y) explained(Y, group))
    )
  )
}

network_jobs <- function(n, degree) {
  X <- three_blocks(n, degree)
  A <- sample_rdpg(X)
  B <- sample_rdpg(X)
  signs <- function(D) `slot<-`(D, "x", value = D@x * sample(c(-1, 1), length(D@x), TRUE))
  draw <- function() {
    P <- tcrossprod(X)
    Matrix::forceSymmetric(Matrix::Matrix(1 * (runif(n^2) < P), sparse = TRUE))
  }
  general <- function(A) as(A, "generalMatrix")
  distance <- function(A, B) {
    Z <- lapply(list(A, B), function(A) embed(general(A)))
    Z[[1]] - Z[[2]] %*% polar(crossprod(Z[[2]], Z[[1]]))
  }
  list(
    sample_rdpg = list(function() sample_rdpg(X), draw),
    ase = list(function() ase(A, 3), function() embed(general(A))),
    choose_dimension = list(function() choose_dimension(A), function() leading(general(A), 20)),
    network_test = list(
      function() network_test(A, B, d = 3, n_perm = 199, threads = 1),
      resampled(function() embed(general(A + B)), function(U) leading(general(signs(A - B)), 1))
    ),
    rdpg_test = list(
      function() rdpg_test(A, B, 3, n_boot = 199, threads = 1),
      resampled(function() NULL, function(x) distance(A, B))
    )
  )
}

sample_jobs <- function(k, n) {
  graphs <- replicate(k, sample_rdpg(three_blocks(n, 8)))
  group <- rep_len(c("a", "b"), k)
  by_group <- resampled(function() edges_of(graphs), function(Y) explained(Y, group))
  distances <- function() {
    Z <- lapply(graphs, function(A) embed(as(A, "generalMatrix")))
    outer(seq_len(k), seq_len(k), Vectorize(function(i, j) {
      if (i < j) sum(svd(crossprod(Z[[i]], Z[[j]]), 0, 0)$d) else 0
    }))
  }
  cusum <- function(G) {
    order <- sample(k)
    max(diag(apply(apply(G[order, order], 1, cumsum), 1, cumsum)))
  }
  list(
    network_group_test = list(
      function() network_group_test(graphs, group, d = 3, n_perm = 199, threads = 1), by_group
    ),
    network_lm = list(
      function() network_lm(graphs ~ group, d = 3, n_perm = 199, threads = 1), by_group
    ),
    joint_embedding = list(
      function() joint_embedding(graphs, 3), function() RSpectra::svds(do.call(cbind, graphs), 3)
    ),
    network_distances = list(function() network_distances(graphs, 3, "frobenius"), distances),
    network_changes = list(
      function() network_changes(graphs, 3, 199, threads = 1),
      resampled(function() tcrossprod(scale(edges_of(graphs), scale = FALSE)), cusum)
    )
  )
}

# The least of three turns if they are short, else the second.
seconds_of <- function(run) {
  if (inherits(run, "resampled")) {
    prepared <- NULL
    start <- seconds_of(function() prepared <<- run$prepare())
    return(start + 199 / 9 * seconds_of(function() for (k in 1:9) run$once(prepared)))
  }
  turn <- function() race(run = run, rounds = 1, warm = FALSE)$run
  first <- turn()
  min(first, if (first < 3) turn(), if (first < 0.3) turn())
}

grid <- list(
  "points x dimensions" = list(pair_jobs, c(100, 3), c(1e3, 3), c(1e5, 3), c(40, 20), c(400, 200)),
  "sets x points x dimensions" = list(
    set_jobs, c(30, 20, 3), c(300, 20, 3), c(3000, 20, 3), c(30, 2000, 3), c(10, 200, 50)
  ),
  "vertices x mean degree" = list(network_jobs, c(100, 10), c(1000, 10), c(5000, 10), c(500, 100)),
  "networks x vertices" = list(sample_jobs, c(20, 50), c(200, 50), c(20, 500))
)
cells <- NULL
for (axes in names(grid)) {
  for (shape in grid[[axes]][-1]) {
    jobs <- do.call(grid[[axes]][[1]], as.list(shape))
    for (name in names(jobs)) {
      seconds <- suppressWarnings(suppressMessages(vapply(jobs[[name]], seconds_of, 1)))
      cell <- data.frame(
        export = name, axes = axes, shape = paste(shape, collapse = " x "),
        seconds = signif(seconds[1], 2), ratio = signif(seconds[1] / seconds[2], 2)
      )
      say("%s, %s: %g s, %g times plain R's", name, cell$shape, cell$seconds, cell$ratio)
      cells <- rbind(cells, cell)
    }
  }
}
write.csv(cells, "build/sweep.csv", row.names = FALSE)

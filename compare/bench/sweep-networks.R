# The exports for networks, each with its rival in plain R, for sweep.R.
leading <- function(A, d = 3) {
  if (nrow(A) <= 100) eigen(as.matrix(A), symmetric = TRUE) else RSpectra::eigs_sym(A, d)
}
embed <- function(A) with(leading(A), vectors[, 1:3] %*% diag(sqrt(abs(values[1:3]))))
general <- function(A) as(A, "generalMatrix")
draw <- function(X) {
  P <- tcrossprod(X)
  Matrix::forceSymmetric(Matrix::Matrix(1 * (runif(length(P)) < P), sparse = TRUE))
}
distance <- function(A, B) {
  Z <- lapply(list(A, B), function(A) embed(general(A)))
  Z[[1]] - Z[[2]] %*% polar(crossprod(Z[[2]], Z[[1]]))
}
edges_of <- function(graphs) t(sapply(graphs, function(A) as.matrix(A)[lower.tri(A)]))

network_jobs <- function(n, degree) {
  X <- three_blocks(n, degree)
  A <- sample_rdpg(X)
  B <- sample_rdpg(X)
  signs <- function(D) `slot<-`(D, "x", value = D@x * sample(c(-1, 1), length(D@x), TRUE))
  ends <- Matrix::summary(Matrix::triu(A))
  edges <- data.frame(from = paste0("v", ends$i), to = paste0("v", ends$j))
  by_name <- function(ids = unique(unlist(edges, use.names = FALSE))) {
    ends <- lapply(edges, match, ids)
    Matrix::sparseMatrix(unlist(ends), unlist(rev(ends)), x = 1, dimnames = list(ids, ids))
  }
  cycles <- function(A) {
    square <- general(A) %*% general(A)
    cbind(Matrix::rowSums(A), Matrix::rowSums(A * square), Matrix::rowSums(square^2))
  }
  list(
    sample_rdpg = list(function() sample_rdpg(X), function() draw(X)),
    as_adjacency = list(function() as_adjacency(edges), by_name),
    network_distribution_test = list(
      function() network_distribution_test(A, B), function() lapply(list(A, B), cycles)
    ),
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
    Z <- lapply(graphs, function(A) embed(general(A)))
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
    euclidean_mirror = list(
      function() euclidean_mirror(graphs, d = 3, norm = "frobenius"),
      function() cmdscale(as.dist(t(distances())), 1)
    ),
    network_changes = list(
      function() network_changes(graphs, 3, 199, threads = 1),
      resampled(function() tcrossprod(scale(edges_of(graphs), scale = FALSE)), cusum)
    )
  )
}

matching_jobs <- function(n, degree) {
  A <- sample_rdpg(three_blocks(n, degree))
  order <- sample(n)
  B <- A[order, order]
  list(match_networks = list(
    function() match_networks(A, B, threads = 1),
    function() igraph::match_vertices(as.matrix(A), as.matrix(B), 0, matrix(1 / n, n, n), 30)
  ))
}

simulation_jobs <- function(n, r) {
  X <- sbm_positions(n, r)
  positions <- function() {
    block <- sample(r, n, TRUE)
    P <- (diag(runif(r)) + 1 / r / 2)[block, block] / sqrt(n)
    with(RSpectra::eigs_sym(P, r), vectors %*% diag(sqrt(abs(values))))
  }
  rank_one <- function() {
    X + outer(qr.fitted(qr(X), rnorm(n)) + qr.resid(qr(X), rnorm(n)), rnorm(r))
  }
  replaced <- function(rows = sample(n, n / 2)) `[<-`(X, rows, , positions()[rows, ])
  curve <- function() {
    power_curve(alternative_diffuse(), n, r, 1, 50, 0:2 / 2, threads = 1, progress = FALSE)
  }
  found <- curve()
  dir <- tempfile()
  dir.create(dir)
  list(
    sbm_positions = list(function() sbm_positions(n, r), positions),
    alternative_diffuse = list(function() alternative_diffuse()(X)(1), function() X + rnorm(n * r)),
    alternative_rank_one = list(function() alternative_rank_one(1)(X)(1), rank_one),
    alternative_salt_pepper = list(function() alternative_salt_pepper()(X)(0.5), replaced),
    bootstrap_statistics = list(
      function() bootstrap_statistics(X, n_boot = 199, threads = 1),
      resampled(function() NULL, function(x) distance(draw(X), draw(X)))
    ),
    power_curve = list(
      curve, resampled(function() NULL, function(x) distance(draw(X), draw(X)), 200)
    ),
    write_power_curve = list(
      function() write_power_curve(found, dir, 1),
      function() write.csv(as.data.frame(found), file.path(dir, "plain.csv"))
    )
  )
}

random_graph <- function(n, p = 0.2) as.matrix(sample_rdpg(matrix(sqrt(p), n)))
matched <- function(...) match_networks(..., threads = 2)

test_that("a shuffled copy is put back, whatever the names or the threads", {
  set.seed(1)
  A <- random_graph(40) * matrix(rpois(1600, 2), 40)
  order <- sample(40)
  dimnames(A) <- rep(list(paste0("v", 1:40)), 2)
  B <- `dimnames<-`(A[order, order], dimnames(A))
  found <- withr::with_seed(2, matched(A, B))
  expect_equal(order[found$pairs$index2], 1:40)
  expect_equal(found$pairs$vertex2, rownames(B)[found$pairs$index2])
  expect_equal(fitted(found)$A2, as_adjacency(A))
  expect_identical(withr::with_seed(2, match_networks(A, B, threads = 1))$pairs, found$pairs)
  expect_true(found$beats_chance)
  expect_output(print(found), "Match of 40 pairs")
  local_plot_device()
  expect_equal(as.character(unique(plot(found)$data$kind)), "In both")
})

test_that("a part is found in the whole from either side, and seeds are kept", {
  set.seed(2)
  A <- random_graph(40, 0.3)
  part <- sample(40, 30)
  seeds <- cbind(1:4, part[1:4])
  expect_equal(matched(A[part, part], A, seeds = seeds)$pairs$index2, part)
  pairs <- matched(A, A[part, part], seeds = seeds[, 2:1])$pairs
  expect_equal(pairs$index1, part[pairs$index2])
  expect_equal(matched(A, A, seeds = cbind(1, 2))$pairs$index2[1], 2)
})

test_that("the edges between two halves settle what their own edges cannot", {
  set.seed(3)
  ring <- 0 + (abs(outer(1:24, 1:24, "-")) %in% c(1, 23)) + diag(0, 24)
  across <- matrix(rbinom(576, 1, 0.2), 24) + 2 * diag(24)
  order <- sample(24)
  expect_equal(sum(matched(ring, ring)$pairs$stable), 0)
  found <- matched(ring, ring[order, order], between = list(across[, order], across[order, ]))
  expect_equal(order[found$pairs$index2], 1:24)
})

test_that("unrelated networks get no stable pair, and bad input is refused", {
  set.seed(4)
  A <- random_graph(50)
  found <- matched(A, random_graph(50))
  expect_false(any(found$pairs$stable))
  expect_output(print(found), "NO BETTER than unrelated")
  expect_refusals({
    match_networks(A, 0 * A)
    match_networks(A, Matrix::bandSparse(20000, k = c(-1, 1)))
    match_networks(A, A, seeds = 1:3)
    match_networks(A, A, seeds = cbind(1:2, 3))
    match_networks(A, A, seeds = cbind(1, 51))
    match_networks(A, A, between = A)
    match_networks(A, A, between = list(A, A[-1, ]))
    network_test(A, A[-1, -1])
    network_distribution_test(A, 2 * A)
    network_distribution_test(A, A[1:5, 1:5])
  })
})

test_that("each vertex's sums over subgraphs are those of enumeration", {
  set.seed(5)
  A <- random_graph(7, 0.4)
  C <- (A - 0.3) * (1 - diag(7))
  walks <- as.matrix(expand.grid(1:7, 1:7, 1:7, 1:7))
  by_vertex <- function(size, steps, symmetries) {
    tuples <- unique(walks[, seq_len(size)])
    tuples <- tuples[apply(tuples, 1, anyDuplicated) == 0, ]
    products <- Reduce(`*`, lapply(steps, function(step) C[tuples[, step]]))
    c(rowsum(rep(products, size), c(tuples))) / symmetries
  }
  expect_equal(subgraph_sums(as_adjacency(A), 0.3), cbind(
    by_vertex(2, list(1:2), 2), by_vertex(3, list(1:2, 2:3), 2),
    by_vertex(3, list(1:2, 2:3, c(3, 1)), 6), by_vertex(4, list(1:2, 2:3, 3:4, c(4, 1)), 8)
  ))
})

test_that("populations that differ are told apart, and one population is not", {
  set.seed(6)
  blocks <- function(n, split) sample_rdpg(cbind(0.5, sample(c(-split, split), n, TRUE)))
  test <- network_distribution_test(blocks(150, 0), blocks(200, 0.35))
  expect_lt(test$components$p_value[3], 1e-4)
  expect_output(print(test), "clustering")
  local_plot_device()
  expect_equal(plot(test)$data$statistic, test$components$statistic)
  expect_level(replicate(100, network_distribution_test(blocks(40, 0.3), blocks(120, 0.3))$p.value))
  expect_output(print(network_distribution_test(A <- blocks(40, 0), A)), "speaks only for")
})

test_that("a saved match is used in a fresh session", {
  skip_if_not_installed("callr")
  set.seed(7)
  A <- random_graph(20, 0.4)
  file <- withr::local_tempfile()
  saveRDS(matched(A, A), file)
  size <- callr::r(args = list(file), function(file) {
    loadNamespace("normalign")
    nrow(fitted(readRDS(file))$A2)
  })
  expect_equal(size, 20)
})

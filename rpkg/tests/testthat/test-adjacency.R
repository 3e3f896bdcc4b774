through_csv <- function(x, ..., read = list()) {
  path <- withr::local_tempfile()
  write.csv(x, path, ...)
  do.call(read.csv, c(path, read))
}

test_that("every form of one graph, in any vertex order, gives the same statistics", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  skip_if_not_installed("tibble")
  set.seed(1)
  X <- `rownames<-`(two_blocks(40), paste("vertex", 1:40))
  other <- sample_rdpg(X)
  shuffle <- sample(40)
  sparse <- sample_rdpg(X)[shuffle, shuffle]
  A <- as.matrix(sparse)
  both <- as.data.frame(matrix(rownames(A)[which(A == 1, arr.ind = TRUE)], ncol = 2))
  once <- both[both$V1 < both$V2, ]
  forms <- list(
    A, A == 1, `mode<-`(A, "integer"), A[, 40:1], as.table(A), Matrix::forceSymmetric(sparse),
    as(sparse, "TsparseMatrix"), as(sparse, "RsparseMatrix"), as(sparse, "nMatrix"), sparse > 0,
    Matrix::Matrix(A, sparse = FALSE), igraph::graph_from_adjacency_matrix(A, "undirected"),
    igraph::graph_from_adjacency_matrix(A), network::network(A, directed = FALSE), both, once,
    data.frame(lapply(once, factor)), tibble::tibble(weight = 1, to = once$V1, from = once$V2),
    through_csv(A), through_csv(A, read = list(row.names = 1)), through_csv(once),
    through_csv(A, row.names = FALSE, read = list(check.names = FALSE))
  )
  statistics <- function(x) quiet_test(other, x, d = 2, n_boot = 1)$statistics
  expected <- statistics(sparse[order(shuffle), order(shuffle)])
  for (form in forms) expect_equal(statistics(form), expected, tolerance = 1e-7)
})

test_that("numeric ids, from 0 or 1, line up with an unnamed matrix", {
  set.seed(2)
  A <- sample_rdpg(two_blocks(30))
  edges <- as.data.frame(Matrix::which(A == 1, arr.ind = TRUE))[sample(sum(A)), ]
  dense <- as.matrix(A)
  for (form in list(edges, edges - 1L, through_csv(dense), through_csv(dense, row.names = FALSE))) {
    expect_equal(as.vector(network_distances(list(A, form), d = 2)), 0)
  }
  expect_equal(rownames(as_adjacency(data.frame(a = 1e5, b = 9L))), c("9", "100000"))
})

test_that("isolated vertices can be given, and are not lost silently", {
  edges <- data.frame(from = c(1, 2), to = c(2, 4))
  expect_warning(as_adjacency(edges), "skip 3")
  degrees <- Matrix::rowSums(as_adjacency(edges, vertices = 5:1))
  expect_equal(degrees, setNames(c(0, 1, 0, 2, 1), 5:1))
  expect_equal(nrow(as_adjacency(data.frame(lapply(edges, factor, 1:6)))), 6)
  expect_equal(sum(dim(as_adjacency(edges[0, ], vertices = 1:3))), 6)
  expect_warning(as_adjacency(read.csv(text = "p,q\nq,r\nr,p")), "header = FALSE")
})

test_that("an edge list's file may have accents and empty rows", {
  skip_if_not(l10n_info()[["UTF-8"]])
  path <- withr::local_tempfile()
  writeLines(c("from,to,weight", "Zo\u00eb,Ann,2", "  ", "Ann,Bo,1", ",,"), path)
  names <- c("Ann", "Bo", "Zo\u00eb")
  expected <- matrix(c(0, 1, 2, 1, 0, 0, 2, 0, 0), 3, dimnames = list(names, names))
  for (factors in c(FALSE, TRUE)) {
    expect_equal(as.matrix(as_adjacency(read.csv(path, stringsAsFactors = factors))), expected)
  }
  writeBin(iconv("from,to\nZo\u00eb,Ann\n", "UTF-8", "latin1", toRaw = TRUE)[[1]], path)
  expect_error(as_adjacency(read.csv(path)), "fileEncoding")
  expect_equal(rownames(as_adjacency(read.csv(path, fileEncoding = "latin1"))), names[-2])
})

test_that("malformed edges are an error, not a crash", {
  expect_error(as_adjacency(data.frame(from = letters, weight = 1)), "two columns of ids")
  expect_error(as_adjacency(data.frame(from = 1:3, to = I(diag(3)))), "plain columns")
  expect_error(from_triplets(1:2, 1, c(1, 1), 2), "length")
  expect_error(from_triplets(1, 3, 1, 2), "max")
})

test_that("directions and weights are read as documented", {
  edges <- data.frame(from = c("a", "b", "b"), to = c("b", "a", "c"), n = c(2, 4, 1))
  entries <- function(x, ...) as.vector(t(as.matrix(as_adjacency(x, ...))))
  expect_equal(entries(edges, directed = TRUE), c(0, 2, 0, 4, 0, 1, 0, 0, 0))
  expect_equal(entries(edges, symmetrize = TRUE), c(0, 3, 0, 3, 0, 1, 0, 1, 0))
  expect_equal(entries(edges, symmetrize = TRUE, threshold = 4), c(0, 1, 0, 1, 0, 0, 0, 0, 0))
  expect_equal(entries(edges[-1, ]), c(0, 4, 0, 4, 0, 1, 0, 1, 0))
  expect_equal(entries(edges[-1, ], directed = TRUE), c(0, 0, 0, 4, 0, 1, 0, 0, 0))
  expect_equal(entries(Matrix::Diagonal(2)), c(1, 0, 0, 1))
})

test_that("differing vertices are united or intersected only on request", {
  graphs <- list(data.frame(from = c("a", "c"), to = "b"), data.frame(from = "b", to = c("c", "d")))
  read <- function(match) read_networks(graphs, c("A1", "A2"), match)
  expect_error(read("exact"), "Only in `A1`: a. Only in `A2`: d.")
  expect_equal(Matrix::rowSums(read("union")[[2]]), c(a = 0, b = 2, c = 1, d = 1))
  expect_message(shared <- read("intersection"), "lack: a, d")
  expect_equal(Matrix::rowSums(shared[[2]]), c(b = 1, c = 1))
})

test_that("bad input is refused with its name and cause", {
  A <- 1 - diag(4)
  edges <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "d"))
  expect_refusals({
    ase(A, 5)
    ase(A)
    ase(A[, 1:2], 1)
    ase(replace(A, 2, NA), 1)
    ase(list(A), 1)
    ase(data.frame(from = c("a", NA), to = "b"), 1)
    ase(data.frame(matrix(0, 7, 5)), 1)
    ase(data.frame(a = 1:2, b = 2:3), 1)
    ase(cbind(edges, weight = "1,5"), 1)
    ase(edges, 1, vertices = c("a", "b"))
    ase(`dimnames<-`(A, list(letters[1:4], letters[2:5])), 1)
    ase(A, 1, symmetrise = TRUE)
    rdpg_test(A, A[-1, -1])
    rdpg_test(A, edges)
    rdpg_test(A, upper.tri(A), directed = TRUE)
    rdpg_test(2 * A, A)
    network_distances(A)
    network_distances(list(A))
    euclidean_mirror(list(A, A), k = 2)
  })
})

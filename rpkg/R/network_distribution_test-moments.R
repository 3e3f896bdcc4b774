# The means of products of C = A - p over edges, 2-stars, triangles and 4-cycles, and their
# variances.

# Sums over all pairs of vertices take n^2 steps, and matter most in small networks.
most_paired_vertices <- 2000

# The four `mean` products, and their variances from the dyads' own noise (`within`) and from all
# else (`between`, an estimate that can be negative).
subgraph_moments <- function(A, p) {
  n <- as.double(nrow(A))
  vertices <- c(2, 3, 3, 4)
  copies <- choose(n, vertices) * c(1, 3, 1, 3)
  sums <- subgraph_sums(A, p)
  totals <- colSums(sums) / vertices
  jackknife <- (n - 1)^2 / n * apply(sums, 2, stats::var) / (copies * (1 - vertices / n))^2
  within <- (p * (1 - p))^(1:4) / copies
  # The jackknife counts two subgraphs once for each vertex that they share, and should count them
  # once. What is taken off leaves a weight of 1, or 4/3 for 4-cycles that share two vertices.
  excess <- (vertices - 1) * within
  if (n <= most_paired_vertices) {
    squares <- pair_squares(A, p)
    pairs <- squares$pairs - (choose(vertices, 2) * totals)^2 / choose(n, 2)
    excess <- (c(1, 1, 1, 2 / 3) * pairs - c(0, 1, 1, 1) * squares$subgraphs) / copies^2
  }
  list(mean = totals / copies, within = within, between = jackknife - excess - within)
}

# Sums of squares: of the sums over the subgraphs that hold each of the `pairs` of vertices, and of
# the products of single `subgraphs`. C and Q = C * C are taken a few columns at a time.
pair_squares <- function(A, p, width = 200) {
  n <- nrow(A)
  less_totals <- function(X, weight) weight * (rep(colSums(X), each = n) - X)
  by_c <- function(X) as.matrix(A %*% X) - less_totals(X, p)
  by_q <- function(X) (1 - 2 * p) * as.matrix(A %*% X) + less_totals(X, p^2)
  r <- c(by_c(matrix(1, n)))
  q <- c(by_q(matrix(1, n)))
  parts <- lapply(split(seq_len(n), seq_len(n) %/% width), function(columns) {
    off_diagonal <- function(X) `[<-`(X, cbind(columns, seq_along(columns)), 0)
    at_both_ends <- function(x) x + rep(x[columns], each = n)
    C <- off_diagonal(as.matrix(A[, columns, drop = FALSE]) - p)
    Q <- C^2
    walks <- by_c(C)
    paths <- off_diagonal(walks)
    squared_paths <- off_diagonal(by_q(Q))
    stars <- C * at_both_ends(r) - 2 * Q + paths
    cycles <- C * (by_c(walks) - C * (at_both_ends(q) - Q)) + (paths^2 - squared_paths) / 2
    c(
      c(sum(Q), sum(stars^2), sum((C * paths)^2), sum(cycles^2)) / 2,
      sum(Q) / 2, sum(squared_paths) / 2, sum(Q * squared_paths) / 6,
      (sum(squared_paths^2) - sum(colSums(Q^2)^2 - colSums(Q^4))) / 8
    )
  })
  sums <- Reduce(`+`, parts)
  list(pairs = sums[1:4], subgraphs = sums[5:8])
}

# For each vertex, the sums of the products over the subgraphs that hold it. C is never formed:
# with its zero diagonal it is S - p 1 1', for the sparse S = A + p I.
subgraph_sums <- function(A, p) {
  n <- as.double(nrow(A))
  times <- function(x) as.vector(A %*% x)
  k <- times(rep(1, n))
  walks <- two_step_walks(A, k)
  by_s <- function(x) times(x) + p * x
  s <- k + p
  r <- s - p * n
  squares <- function(x) (1 - 2 * p) * times(x) + p^2 * (sum(x) - x)
  q <- squares(rep(1, n))
  # Row v of C^2 is that of S^2, plus a[v] and plus b.
  a <- p^2 * n - p * s
  b <- -p * s
  ss <- by_s(s)
  cubes <- walks$closed + 3 * p * k + p^3 + a * s + by_s(b) - p * (ss + n * a + sum(b))
  fourth <- walks$squared + 4 * p * walks$closed + 6 * p^2 * k + p^4 + 2 * (
    a * ss + by_s(by_s(b))
  ) +
    n * a^2 + 2 * a * sum(b) + sum(b^2)
  cbind(
    r, (r^2 - q) / 2 + by_s(r) - p * sum(r) - q, cubes / 2,
    (fourth - q^2 - squares(q) + k * (1 - p)^4 + (n - 1 - k) * p^4) / 2,
    deparse.level = 0
  )
}

# The diagonals of A^3 and A^4. A^2 is taken a few columns at a time, as hubs can fill it.
two_step_walks <- function(A, degrees) {
  parts <- split(
    seq_len(nrow(A)), as.integer(cumsum(pmin(nrow(A), as.vector(A %*% degrees))) %/% 5e6)
  )
  found <- lapply(parts, function(columns) {
    own <- A[, columns, drop = FALSE]
    square <- A %*% own
    key <- function(M) M@i + as.double(nrow(M)) * rep.int(seq_len(ncol(M)), diff(M@p))
    place <- findInterval(key(own), keys <- key(square))
    own@x <- square@x[pmax(1, place)] * (keys[pmax(1, place)] == key(own))
    square@x <- square@x^2
    cbind(Matrix::colSums(own), Matrix::colSums(square))
  })
  found <- unname(do.call(rbind, found))
  list(closed = found[, 1], squared = found[, 2])
}

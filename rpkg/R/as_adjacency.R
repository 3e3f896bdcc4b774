#' Turn a network into a sparse adjacency matrix
#'
#' The converter behind every function that takes networks; their `...` are its options.
#'
#' @section Forms of input:
#' * A square numeric or logical matrix, or any [Matrix::Matrix].
#' * An `igraph` or `network` object. The edge attribute `weight` gives weights.
#' * A square data frame, as `read.csv()` gives, with or without a first column of vertex names.
#' * An edge list: a data frame whose columns `from` and `to` (or `source` and `target`, or else
#'   the first two) hold character, factor or numeric ids. A column `weight`, or else the only
#'   other one, gives weights. Repeated edges add up.
#'
#' An edge list is undirected if every edge is listed once, or every edge both ways. Otherwise it is
#' directed. Ids are names, so they may start at 0 or 1 or anywhere. An edge list cannot show an
#' isolated vertex: give `vertices`, or factors whose levels include it.
#'
#' @param x A network.
#' @param ... Must be empty.
#' @param vertices The ids of all vertices, in the order wanted. They name an unnamed network.
#' @param directed `TRUE` reads each row of an edge list one way only. `FALSE` is the same as
#'   `symmetrize = TRUE`. `NULL` decides as above.
#' @param symmetrize Whether to join two vertices that have an edge either way. Where there are
#'   both, their weights are averaged.
#' @param threshold A positive weight: edges at or above it become 1, and the others 0. It applies
#'   before `symmetrize`.
#' @return A `dgCMatrix`, with the vertex names if there are any.
#' @examples
#' edges <- data.frame(from = c("a", "b"), to = c("b", "c"), weight = c(5, 1))
#' as_adjacency(edges, vertices = letters[1:4])
#' as_adjacency(edges, threshold = 2)
#' @export
as_adjacency <- function(x, ..., vertices = NULL, directed = NULL, symmetrize = FALSE,
                         threshold = NULL) {
  check_no_dots(...)
  read_network(
    x, "x",
    vertices = vertices, directed = directed, symmetrize = symmetrize, threshold = threshold
  )
}

read_network <- function(x, arg, ..., vertices = NULL, directed = NULL, symmetrize = FALSE,
                         threshold = NULL) {
  check_no_dots(...)
  directed <- if (!is.null(directed)) check_flag(directed, "directed")
  A <- switch(network_form(x, arg),
    igraph = from_igraph(x, arg),
    network = from_network(x, arg),
    edges = from_edge_list(x, arg, directed, warn_of_gaps = is.null(vertices)),
    table = from_matrix(table_to_matrix(x, arg), arg),
    matrix = from_matrix(x, arg)
  )
  if (!is_unweighted(A)) A <- Matrix::drop0(check_entries(A, arg))
  if (!is.null(vertices)) A <- apply_vertices(A, vertices, arg)
  if (nrow(A) == 0) fail("`", arg, "` has no vertices. For an empty edge list, give `vertices`.")
  if (!is.null(threshold)) {
    A@x <- as.double(A@x >= check_between(threshold, "threshold", 0))
    A <- Matrix::drop0(A)
  }
  if (check_flag(symmetrize, "symmetrize") || isFALSE(directed)) join_directions(A) else A
}

network_form <- function(x, arg) {
  if (inherits(x, c("igraph", "network"))) {
    form <- if (inherits(x, "igraph")) "igraph" else "network"
    if (!requireNamespace(form, quietly = TRUE)) {
      fail("`", arg, "` needs the ", form, " package: install.packages(\"", form, "\").")
    }
    form
  } else if (is.data.frame(x)) {
    if (is_adjacency_table(x, arg)) "table" else "edges"
  } else if (inherits(x, "Matrix") || (is.matrix(x) && (is.numeric(x) || is.logical(x)))) {
    "matrix"
  } else {
    fail(
      "`", arg, "` must be a numeric or logical adjacency matrix, a data frame of edges, or an ",
      "igraph or network object, not ", describe(x), "."
    )
  }
}

#' @importClassesFrom Matrix dgCMatrix dgTMatrix
from_matrix <- function(x, arg) {
  if (nrow(x) != ncol(x)) {
    fail(
      "`", arg, "` must be square, but it is ", nrow(x), " x ", ncol(x), ".",
      if (ncol(x) %in% 2:3) " If it lists edges, pass it through as.data.frame()."
    )
  }
  if (is.matrix(x) && is.object(x)) x <- unclass(x)
  A <- as_compressed(x)
  rows <- rownames(A)
  columns <- colnames(A)
  if (is.null(rows) || is.null(columns)) {
    return(name_vertices(A, if (!is_placeholder(c(rows, columns))) c(rows, columns), arg))
  }
  if (identical(rows, columns)) {
    return(name_vertices(A, rows, arg))
  }
  # read.csv() mangles the header, and not the row names.
  order <- match(if (setequal(rows, columns)) rows else make.names(rows, unique = TRUE), columns)
  if (!anyNA(order)) {
    name_vertices(A[, order, drop = FALSE], rows, arg)
  } else if (is_placeholder(columns)) {
    name_vertices(A, if (!identical(rows, as.character(seq_along(rows)))) rows, arg)
  } else {
    fail(
      "The row and column names of `", arg, "` differ.", only_in(rows, columns, "the rows"),
      only_in(columns, rows, "the columns")
    )
  }
}

# The names that R makes up for columns that have none.
is_placeholder <- function(names) {
  identical(names, paste0("V", seq_along(names))) || identical(names, paste0("X", seq_along(names)))
}

name_vertices <- function(A, names, arg) {
  if (anyNA(names) || anyDuplicated(names)) {
    fail(
      "`", arg, "` has missing or repeated vertex names: ",
      some_of(unique(names[is.na(names) | duplicated(names)])), "."
    )
  }
  A@Dimnames <- list(names, names)
  A
}

check_entries <- function(A, arg) {
  if (!all(is.finite(A@x))) {
    k <- which(!is.finite(A@x))[1]
    ends <- point_labels(A)[c(A@i[k] + 1, findInterval(k - 1, A@p))]
    fail(
      "`", arg, "` has ", A@x[k], " from vertex ", ends[1], " to vertex ", ends[2],
      ". Replace missing and infinite entries, with 0 where there is no edge."
    )
  }
  A
}

apply_vertices <- function(A, vertices, arg) {
  names <- id_names(vertices, "vertices")
  if (anyDuplicated(names)) {
    fail("`vertices` repeats some ids: ", some_of(unique(names[duplicated(names)])), ".")
  }
  if (is.null(rownames(A)) && nrow(A) > 0) {
    if (length(names) != nrow(A)) {
      fail("`vertices` has ", length(names), " ids for the ", nrow(A), " vertices of `", arg, "`.")
    }
    return(name_vertices(A, names, arg))
  }
  if (!all(rownames(A) %in% names)) {
    fail(
      "`vertices` must list every vertex's id, such as 1:n or 0:(n - 1), but it lacks these of `",
      arg, "`: ", some_of(setdiff(rownames(A), names)), "."
    )
  }
  on_vertices(A, names)
}

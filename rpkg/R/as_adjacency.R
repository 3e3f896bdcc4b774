#' Turn a network into a sparse adjacency matrix
#'
#' The converter behind every function that takes networks; their `...` are its options.
#'
#' @section Forms of input:
#' * A square numeric or logical matrix, or any [Matrix::Matrix]. A diagonal of `NA` or `Inf` means
#'   no loops, and a triangle of `NA` mirrors the other. Asymmetry from rounding is removed, and so
#'   is a last row or column of totals.
#' * A square data frame, with or without a first column of vertex names.
#' * An `igraph` or `network` object. An edge attribute `weight`, in any case, gives weights. An
#'   `igraph` without `name` is named by its `label`, or else by a text `id`.
#' * An edge list: a data frame, or a two-column matrix that is not 2 x 2 and numeric. Its ends are
#'   the columns with a usual header, in any case (`from`, `to`; `source`, `target`; `i`, `j`;
#'   `node1`, `node2`; and the like), or else the first two. A column `weight`, or else the only
#'   other one, gives weights. Gephi's `Type` gives each edge's direction, and its `Id` and `Label`
#'   are passed over. Repeated edges add up.
#'
#' An edge list is undirected if every edge is listed once, or every edge both ways. Otherwise it is
#' directed. Ids are names, so they may start at 0 or 1 or anywhere. An edge list cannot show an
#' isolated vertex: give `vertices`, or factors whose levels include it.
#'
#' @section Many networks:
#' Functions that take `graphs` take any of these.
#' * A list of networks, also from `split()`, `by()` or `dplyr::group_split()`.
#' * An array, `n` x `n` x `k` or `k` x `n` x `n`.
#' * A long table of edges, with columns such as `subject`, `session` or `day`. It is taken as
#'   `split()` would cut it, so the networks are in sorted order.
#' * A table with a row for each network and a column for each edge, named as in `a.b` or `a_b`.
#'   Without such names give the option `triangle`: `"upper"` for the order of `M[upper.tri(M)]`, or
#'   `"lower"` for that of `dist()` and numpy's `triu_indices()`.
#'
#' A vertex that is all `NA` in some network is dropped by `match = "intersection"`, and never
#' filled with 0. No test of networks heeds a constant diagonal.
#'
#' Where input has two plausible readings you are told which was taken: see [guesses].
#'
#' @param x A network.
#' @param ... Must be empty.
#' @param vertices The ids of all vertices, in the order wanted. They name an unnamed network.
#'   From a table of nodes, the column that holds the network's ids is taken.
#' @param directed `TRUE` reads each row of an edge list one way only. `FALSE` is the same as
#'   `symmetrize = TRUE`. `NULL` decides as above.
#' @param symmetrize Whether to join two vertices that have an edge either way. Where there are
#'   both, their weights are averaged.
#' @param threshold A positive weight: edges at or above it become 1, and the others 0. It applies
#'   before `symmetrize`.
#' @param ends The names or numbers of an edge list's two columns of ids.
#' @param weights The name of the column or edge attribute with the weights. `FALSE` makes every
#'   edge 1. `TRUE` accepts the reading above, without a message.
#' @return A `dgCMatrix`, with the vertex names if there are any.
#' @examples
#' edges <- data.frame(from = c("a", "b"), to = c("b", "c"), weight = c(5, 1))
#' as_adjacency(edges, vertices = letters[1:4])
#' as_adjacency(edges, threshold = 2)
#' @export
as_adjacency <- function(x, ..., vertices = NULL, directed = NULL, symmetrize = FALSE,
                         threshold = NULL, ends = NULL, weights = NULL) {
  check_no_dots(...)
  read_network(
    x, "x",
    vertices = vertices, directed = directed, symmetrize = symmetrize, threshold = threshold,
    ends = ends, weights = weights
  )
}

network_options <- function(..., vertices = NULL, directed = NULL, symmetrize = FALSE,
                            threshold = NULL, ends = NULL, weights = NULL) {
  check_no_dots(...)
  if (!is.null(ends) && !(is.atomic(ends) && length(ends) == 2 && !anyDuplicated(ends))) {
    fail("`ends` must name two different columns, not ", describe(ends), ".")
  }
  one_value <- (is.character(weights) || is.logical(weights)) && isTRUE(!is.na(weights))
  if (!is.null(weights) && !one_value) {
    fail(
      "`weights` must be a column's or attribute's name, TRUE or FALSE, not ", describe(weights),
      "."
    )
  }
  list(
    vertices = vertices, directed = if (!is.null(directed)) check_flag(directed, "directed"),
    symmetrize = check_flag(symmetrize, "symmetrize") || isFALSE(directed),
    threshold = if (!is.null(threshold)) check_between(threshold, "threshold", 0),
    ends = ends, weights = weights
  )
}

read_network <- function(x, arg, ...) {
  options <- network_options(...)
  loadNamespace("Matrix")
  x <- tidy_table(x)
  form <- network_form(x, arg, options$ends)
  A <- switch(form,
    igraph = from_igraph(x, arg, options),
    network = from_network(x, arg, options),
    edges = from_edge_list(as.data.frame(x), arg, options),
    table = from_matrix(table_to_matrix(x, arg), arg, options),
    matrix = from_matrix(x, arg, options)
  )
  if (!is_unweighted(A) && any(check_entries(A, arg)@x == 0)) A <- Matrix::drop0(A)
  if (!options$symmetrize && is.null(options$directed) && form != "edges") {
    A <- settle_symmetry(A, arg, form %in% c("table", "matrix"))
  }
  apply_options(A, arg, options)
}

apply_options <- function(A, arg, options) {
  if (!is.null(options$vertices)) A <- apply_vertices(A, options$vertices, arg)
  if (nrow(A) == 0) fail("`", arg, "` has no vertices. For an empty edge list, give `vertices`.")
  if (isFALSE(options$weights)) A <- presence(A)
  if (!is.null(options$threshold)) {
    A <- Matrix::drop0(map_weights(A, function(x) x >= options$threshold))
  }
  if (options$symmetrize) join_directions(A) else A
}

network_form <- function(x, arg, ends = NULL) {
  if (inherits(x, c("igraph", "network"))) {
    form <- if (inherits(x, "igraph")) "igraph" else "network"
    if (!requireNamespace(form, quietly = TRUE)) {
      fail("`", arg, "` needs the ", form, " package: install.packages(\"", form, "\").")
    }
    form
  } else if (is.data.frame(x)) {
    if (is.null(ends) && is_adjacency_table(x, arg)) "table" else "edges"
  } else if (is.matrix(x) && is_edge_matrix(x, ends)) {
    "edges"
  } else if (inherits(x, "Matrix") || (is.matrix(x) && mode(x) %in% c("numeric", "logical"))) {
    "matrix"
  } else {
    fail(
      "`", arg, "` must be a numeric or logical adjacency matrix, a data frame of edges, or an ",
      "igraph or network object, not ", describe(x), ".",
      if (is_network_series(x)) {
        " For several networks, see network_group_test() and network_distances()."
      }
    )
  }
}

# Two columns of fractions are positions, and of 0 and 1 are a part of an adjacency matrix.
is_edge_matrix <- function(x, ends) {
  if (nrow(x) == ncol(x) && !is.character(x)) {
    return(FALSE)
  }
  !is.null(ends) || (ncol(x) == 2 && (is.character(x) || (is_whole(c(x)) && !all(x %in% 0:1))))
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
      ". Replace missing and infinite entries. Use 0 only where there is truly no edge: for what ",
      "was not measured, leave out the vertex or the network."
    )
  }
  A
}

apply_vertices <- function(A, vertices, arg) {
  names <- if (is.data.frame(vertices)) {
    node_ids(vertices, rownames(A))
  } else {
    id_names(vertices, "vertices")
  }
  if (anyDuplicated(names)) {
    fail("`vertices` repeats some ids: ", some_of(unique(names[duplicated(names)])), ".")
  }
  if (is.null(rownames(A)) && nrow(A) > 0) {
    if (length(names) != nrow(A)) {
      fail("`vertices` has ", length(names), " ids for the ", nrow(A), " vertices of `", arg, "`.")
    }
    return(name_vertices(A, names, arg))
  }
  if (nrow(A) > 0) A <- name_vertices(A, respell(rownames(A), names), arg)
  if (!all(rownames(A) %in% names)) {
    fail(
      "`vertices` must list every vertex's id, such as 1:n or 0:(n - 1), but it lacks these of `",
      arg, "`: ", some_of(setdiff(rownames(A), names)), "."
    )
  }
  on_vertices(A, names)
}

# The column of a node table that holds these ids. Those with the header of an id come first.
node_ids <- function(nodes, ids) {
  nodes <- Filter(is.atomic, as.data.frame(nodes))
  if (length(nodes) == 0) fail("`vertices` must have a column of ids.")
  nodes <- without_blank_rows(nodes)
  nodes <- nodes[order(
    plain_header(names(nodes)) != "id", !is_id_header(names(nodes)),
    is_made_up(names(nodes)) & !is_placeholder(names(nodes))
  )]
  columns <- lapply(Filter(is_label_column, nodes), cell_names, "vertices")
  fitting <- Find(function(names) all(respell(ids, names) %in% names), columns)
  if (is.null(fitting)) cell_names(nodes[[1]], "vertices") else fitting
}

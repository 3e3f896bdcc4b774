# Networks that come as lists of edges: data frames, igraph objects and network objects.

from_igraph <- function(x, arg) {
  ends <- igraph::as_edgelist(x, names = FALSE)
  names <- igraph::vertex_attr(x, "name")
  weights <- igraph::edge_attr(x, "weight")
  A <- from_ends(ends[, 1], ends[, 2], weights, igraph::vcount(x), igraph::is_directed(x), arg)
  name_vertices(A, if (!is.null(names)) id_names(names, arg), arg)
}

from_network <- function(x, arg) {
  if (network::is.hyper(x) || network::network.naedgecount(x) > 0) {
    fail("`", arg, "` has hyperedges or missing (NA) edges. Remove them first.")
  }
  weighted <- "weight" %in% network::list.edge.attributes(x)
  ends <- network::as.matrix.network.edgelist(x, attrname = if (weighted) "weight")
  n <- network::network.size(x)
  names <- id_names(network::network.vertex.names(x), arg)
  A <- from_ends(ends[, 1], ends[, 2], if (weighted) ends[, 3], n, network::is.directed(x), arg)
  name_vertices(A, names, arg)
}

from_ends <- function(i, j, weights, n, directed, arg) {
  if (is.null(weights)) weights <- rep(1, length(i))
  if (!is.numeric(weights) && !is.logical(weights)) {
    fail(
      "The weights of `", arg, "` must be numbers, not ", class(weights)[1], " values such as ",
      some_of(unique(weights), 3), ". Convert them, or leave them out."
    )
  }
  back <- !directed & i != j
  from_triplets(c(i, j[back]), c(j, i[back]), c(weights, weights[back]), n)
}

# Numbers print in full, so that 100000 and 100000L are one vertex.
id_names <- function(ids, arg) {
  if (!is.atomic(ids) || anyNA(ids)) {
    fail("`", arg, "` must give vertex ids as a plain vector, with none missing.")
  }
  if (is.numeric(ids)) {
    return(sprintf("%.16g", as.double(ids)))
  }
  ids <- as.character(ids)
  if (!all(validEnc(ids))) {
    fail(
      "`", arg, "` has vertex ids in an unknown encoding: ",
      some_of(encodeString(unique(ids[!validEnc(ids)]))),
      ". Read its file with `fileEncoding`, such as \"latin1\"."
    )
  }
  enc2utf8(ids)
}

end_columns <- function(x) {
  for (pair in list(c("from", "to"), c("source", "target"))) {
    found <- match(pair, tolower(names(x)))
    if (!anyNA(found)) {
      return(found)
    }
  }
  NULL
}

edge_columns <- function(x, arg) {
  ends <- end_columns(x)
  weight <- match("weight", tolower(names(x)), nomatch = 0)
  if (is.null(ends)) {
    if (ncol(x) - (weight > 0) < 2 || (ncol(x) > 3 && weight == 0)) {
      fail(
        "`", arg, "` is ", nrow(x), " x ", ncol(x), ", so it is not a square adjacency table, and ",
        "not an edge list either, which has two columns of ids and perhaps one of weights. ",
        "Check the separator it was read with, or name its columns `from`, `to` and `weight`."
      )
    }
    ends <- setdiff(seq_along(x), weight)[1:2]
  }
  others <- setdiff(seq_along(x), ends)
  if (weight == 0 && length(others) == 1) weight <- others
  edges <- list(from = x[[ends[1]]], to = x[[ends[2]]])
  if (weight > 0) edges$weights <- x[[weight]]
  if (!all(vapply(edges, function(column) is.atomic(column) && NCOL(column) == 1, logical(1)))) {
    fail("The ids and weights of `", arg, "` must be plain columns, not lists or matrices.")
  }
  without_empty_rows(edges, arg)
}

# Spreadsheets leave rows of bare separators.
without_empty_rows <- function(edges, arg) {
  blank <- lapply(edges, function(cells) {
    if (is.numeric(cells)) is.na(cells) else !grepl("\\S", cells, useBytes = TRUE)
  })
  empty <- Reduce(`&`, blank)
  partial <- which((blank$from | blank$to) & !empty)
  if (length(partial) > 0) {
    fail("`", arg, "` has a missing vertex id in row ", some_of(partial), ".")
  }
  lapply(edges, `[`, !empty)
}

# write.csv() and pandas add one, with an empty header.
has_row_name_column <- function(x) {
  ncol(x) > 2 && names(x)[1] %in% c("X", "", "...1") && names(x)[2] != "Y" && !anyDuplicated(x[[1]])
}

from_edge_list <- function(x, arg, directed, warn_of_gaps) {
  if (has_row_name_column(x)) x <- x[-1]
  edges <- edge_columns(x, arg)
  numbered <- is.numeric(edges$from) && is.numeric(edges$to)
  if (!numbered) {
    clean <- function(ids) trimws(id_names(ids, arg))
    levels <- setdiff(clean(as.character(c(levels(edges$from), levels(edges$to)))), "")
    edges[1:2] <- lapply(edges[1:2], clean)
  }
  ids <- sort_ids(unique(c(edges$from, edges$to, if (!numbered) levels)))
  if (numbered && warn_of_gaps) check_no_gaps(ids, arg)
  check_header(names(x), id_names(ids, arg), arg)
  ends <- lapply(edges[1:2], match, ids)
  build <- function(one_way) from_ends(ends$from, ends$to, edges$weights, length(ids), one_way, arg)
  A <- build(one_way = TRUE)
  if (!isTRUE(directed) && !has_reciprocal_edge(A)) A <- build(one_way = FALSE)
  name_vertices(A, id_names(ids, arg), arg)
}

# In numeric order if all are numbers, and otherwise in an order that no locale changes.
sort_ids <- function(ids) {
  numbers <- suppressWarnings(as.numeric(ids))
  ids[order(if (anyNA(numbers)) ids else numbers, method = "radix")]
}

has_reciprocal_edge <- function(A) {
  A@x <- as.double(!A@x %in% 0)
  both <- A * Matrix::t(A)
  sum(both) > sum(Matrix::diag(both))
}

check_no_gaps <- function(ids, arg) {
  counts <- length(ids) > 0 && all(ids == round(ids) & ids >= 0) && max(ids) <= 2 * length(ids)
  gaps <- if (counts) setdiff(seq_len(max(ids)), ids)
  if (length(gaps) > 0) {
    caution(
      "The ids in `", arg, "` skip ", some_of(gaps), ". If those are isolated vertices, list all ",
      "the ids in `vertices`."
    )
  }
}

check_header <- function(header, names, arg) {
  made_up <- is_placeholder(header) || all(grepl("^(V|X|Var|v|x)[12]$", header[1:2]))
  if (!made_up && all(sub("\\.1$", "", header[1:2]) %in% make.names(names))) {
    caution(
      "The column names of `", arg, "` (", toString(header[1:2]), ") are also vertex ids. If its ",
      "file has no header, its first edge is lost: read it with header = FALSE."
    )
  }
}

# Adjacency matrices that come as data frames.

is_adjacency_table <- function(x, arg) {
  labelled <- ncol(x) == nrow(x) + 1
  entries <- if (labelled) x[-1] else x
  numeric <- vapply(entries, function(column) is.numeric(column) || is.logical(column), logical(1))
  if (nrow(x) < 2 || ncol(entries) != nrow(x) || !is.null(end_columns(x))) {
    return(FALSE)
  }
  if (ncol(x) > 3) {
    return(TRUE)
  }
  if (!all(numeric)) {
    return(FALSE)
  }
  entries <- unname(as.matrix(entries))
  if (!isSymmetric(entries) || !all(diag(entries) %in% 0)) {
    fail(
      "`", arg, "` could be an edge list or an adjacency matrix. Name its columns `from` and `to` ",
      "for the first, or use as.matrix() for the second."
    )
  }
  TRUE
}

table_to_matrix <- function(x, arg) {
  x <- as.data.frame(x)
  labelled <- ncol(x) > nrow(x)
  entries <- if (labelled) x[-1] else x
  entries[] <- lapply(entries, function(cells) if (is.logical(cells)) as.double(cells) else cells)
  A <- as_base_matrix(entries, arg)
  if (labelled) {
    rownames(A) <- trimws(id_names(x[[1]], arg))
  } else if (is.null(rownames(A)) && !is_placeholder(colnames(A))) {
    # read.csv() puts an X before a header of numbers.
    if (all(grepl("^X[0-9]+$", colnames(A)))) colnames(A) <- substring(colnames(A), 2)
  }
  A
}

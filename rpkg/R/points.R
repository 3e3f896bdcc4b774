# Turns what users pass as point sets into finite double matrices.

as_points <- function(x, arg) {
  if (inherits(x, "dist")) {
    fail("`", arg, "` holds distances. Get coordinates first, with cmdscale(", arg, ").")
  }
  x <- as_base_matrix(x, arg)
  if (!is.matrix(x) || !is.numeric(x)) {
    fail("`", arg, "` must be a numeric matrix or data frame, not ", describe(x), ".")
  }
  if (length(x) == 0) {
    fail("`", arg, "` is empty: it is ", nrow(x), " x ", ncol(x), ".")
  }
  if (!all(is.finite(x))) {
    at <- which(!is.finite(x), arr.ind = TRUE)[1, ]
    fail(
      "`", arg, "` has ", x[at[1], at[2]], " in row ", at[1], ", column ", at[2],
      ". Remove or replace missing and infinite values."
    )
  }
  matrix(as.double(x), nrow(x), dimnames = dimnames(x))
}

as_base_matrix <- function(x, arg) {
  if (is.data.frame(x)) {
    other <- names(x)[!vapply(x, is.numeric, logical(1))]
    if (length(other) > 0) {
      fail("`", arg, "` has columns that are not numeric: ", some_of(other), ". Drop them.")
    }
    return(if (length(x) == 0 || nrow(x) == 0) matrix(0, nrow(x), length(x)) else as.matrix(x))
  }
  if (inherits(x, "Matrix") || (is.numeric(x) && is.null(dim(x)))) as.matrix(x) else x
}

check_same_shape <- function(x, y, args) {
  if (!identical(dim(x), dim(y))) {
    fail(
      "`", args[1], "` is ", nrow(x), " x ", ncol(x), " but `", args[2], "` is ", nrow(y), " x ",
      ncol(y), ". They must have the same shape",
      if (identical(dim(x), rev(dim(y)))) ": one of them needs t()", "."
    )
  }
}

# Latent positions: vertices are rows, and inner products must not overflow.
as_positions <- function(x, arg) {
  x <- as_points(x, arg)
  if (ncol(x) > nrow(x)) {
    fail(
      "`", arg, "` has more columns (", ncol(x), ") than rows (", nrow(x),
      "), but vertices are rows. Use t(", arg, ")."
    )
  }
  if (max(abs(x)) > 1e100) {
    fail("`", arg, "` has entries above 1e100, but its inner products are probabilities.")
  }
  x
}

# Puts the rows of `y` in the order of `x` when both have names.
match_rows <- function(x, y) {
  from <- rownames(y)
  to <- rownames(x)
  if (is.null(from) || is.null(to) || identical(from, to)) {
    return(y)
  }
  repeated <- unique(c(to[duplicated(to)], from[duplicated(from)]))
  if (length(repeated) > 0) {
    fail(
      "Rows of `X` and `Y` are matched by name, but these names repeat: ", some_of(repeated),
      ". Make them unique, or match by position with unname()."
    )
  }
  if (!setequal(from, to)) {
    fail(
      "Rows of `X` and `Y` are matched by name, but the names differ.", only_in(to, from, "`X`"),
      only_in(from, to, "`Y`"), " To match by position, remove the row names."
    )
  }
  y[match(to, from), , drop = FALSE]
}

point_labels <- function(x) {
  if (is.null(rownames(x))) as.character(seq_len(nrow(x))) else rownames(x)
}

only_in <- function(these, others, where) {
  extra <- setdiff(these, others)
  if (length(extra) > 0) paste0(" Only in ", where, ": ", some_of(extra), ".")
}

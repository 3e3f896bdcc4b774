# The one call behind every Procrustes function. Points are rows, and `Y %*% rotation` is near `X`.

align <- function(X, Y, criterion, reflection = TRUE, scale = FALSE, translate = FALSE,
                  search = "global", method = "auto", certify = FALSE, weights = NULL,
                  start = NULL, cutoff = NULL, max_iter = NULL, norm = NULL) {
  flags <- c(
    check_flag(reflection, "reflection"), check_flag(scale, "scale"),
    check_flag(translate, "translate"), check_search(search) == "global",
    check_choice(method, "method", c("auto", "ltmads")) == "ltmads", check_flag(certify, "certify")
  )
  found <- run_java(
    "align", java_array(X), java_array(Y), ncol(X), java_array(as.double(weights)),
    java_array(as.double(start)), toupper(criterion),
    if (is.null(cutoff)) NaN else check_between(cutoff, "cutoff", 0), java_array(flags),
    if (is.null(max_iter)) 0L else check_count(max_iter, "max_iter"),
    answer = function(flat) call_norm(norm, matrix(flat, nrow(X), dimnames = dimnames(X)))
  )
  numbers <- replace(found$numbers, is.nan(found$numbers), NA)
  list(
    rotation = matrix(found$rotation, ncol(X)), scale = numbers[1],
    translation = found$translation, value = numbers[2], lower_bound = numbers[3],
    gap = if (is.na(numbers[3])) NA_real_ else numbers[4], cutoff = numbers[5],
    converged = numbers[6] == 1, reason = found$reason
  )
}

call_norm <- function(norm, residuals) {
  value <- norm(residuals)
  if (!is_number(value)) {
    fail("`norm` must return one finite number, but it returned ", describe(value), ".")
  }
  as.double(value)
}

check_start <- function(start, arg, d, reflection) {
  if (is.null(start)) {
    return(NULL)
  }
  start <- as_points(start, arg)
  if (!identical(dim(start), c(d, d))) {
    fail("`", arg, "` must be ", d, " x ", d, ", not ", nrow(start), " x ", ncol(start), ".")
  }
  if (!isTRUE(max(abs(crossprod(start) - diag(d))) <= 1e-3)) {
    fail("`", arg, "` must be orthogonal, but crossprod(", arg, ") is not the identity.")
  }
  if (!check_flag(reflection, "reflection") && det(start) < 0) {
    fail("`", arg, "` has determinant -1, which `reflection = FALSE` rules out.")
  }
  start
}

# The one call behind every Procrustes function. Points are rows, and `Y %*% rotation` is near `X`.

align <- function(X, Y, criterion, reflection = TRUE, scale = FALSE, translate = FALSE,
                  search = "global", method = "auto", certify = FALSE, weights = NULL,
                  start = NULL, cutoff = NULL, max_iter = NULL, norm = NULL) {
  found <- run_java("align", list(
    x = X, y = Y, d = ncol(X), weights = as.double(weights), start = as.double(start),
    norm = criterion, reflection = check_flag(reflection, "reflection"),
    scale = check_flag(scale, "scale"), translate = check_flag(translate, "translate"),
    global = check_search(search) == "global",
    ltmads = check_choice(method, "method", c("auto", "ltmads")) == "ltmads",
    certify = check_flag(certify, "certify"),
    cutoff = if (is.null(cutoff)) NaN else check_between(cutoff, "cutoff", 0),
    max_iter = if (is.null(max_iter)) 0L else check_count(max_iter, "max_iter")
  ), answer = function(flat) call_norm(norm, matrix(flat, nrow(X), dimnames = dimnames(X))))
  known <- function(x) if (is.nan(x)) NA_real_ else x
  list(
    rotation = matrix(found$rotation, ncol(X)), scale = found$scale,
    translation = found$translation, value = found$value, lower_bound = known(found$lower_bound),
    gap = if (is.nan(found$lower_bound)) NA_real_ else found$gap, cutoff = known(found$cutoff),
    converged = found$converged, reason = found$reason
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

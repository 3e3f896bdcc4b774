norm_labels <- c(
  frobenius = "Frobenius norm", spectral = "spectral norm", robust = "robust (l2,1) norm",
  huber = "Huber loss", tukey = "Tukey loss", truncated = "truncated least squares loss"
)
cutoff_norms <- c("huber", "tukey", "truncated")

#' Move one point set onto another
#'
#' Finds the orthogonal `rotation`, and if asked the `scale` and `translation`, that bring
#' `scale * Y %*% rotation + translation` closest to `X`. All three are optimised under `norm`.
#'
#' @section Norms and losses:
#' With `r` the points' distances from their targets and `c` the `cutoff`:
#'
#' | `norm` | `value` | Suits |
#' |---|---|---|
#' | `"frobenius"` | `sqrt(sum(r^2))` | small errors everywhere |
#' | `"spectral"` | the largest singular value of the residuals | a low-rank disturbance |
#' | `"robust"` | `sum(r)` | some outliers |
#' | `"huber"` | as Frobenius, with `2 c r - c^2` beyond `c` | noise and some outliers |
#' | `"tukey"` | as Frobenius, with the biweight, flat beyond `c` | mostly outliers |
#' | `"truncated"` | `sqrt(sum(pmin(r, c)^2))` | mostly outliers |
#'
#' The default cutoff is a multiple of the inliers' standard deviation, estimated from the
#' best-agreeing fifth of the points (up to half in small sets). Set it if you know your noise.
#'
#' A function is minimised by the paper's direct search, which can stall at a kink.
#'
#' @section Certificates:
#' `lower_bound` holds over the whole feasible set, up to rounding. For `d <= 3` the search aims at
#' a gap under 1e-4. Above that the bound is the convex relaxation's, and may leave a gap although
#' the fit is the best. The Frobenius norm always has a bound; the spectral norm has none with
#' `scale`; the robust norm and Huber's loss have none with `scale` or `translate`; the other
#' losses and your own norm have none.
#'
#' @inheritParams orthogonal_procrustes
#' @param X,Y Matrices or data frames, one point a row, or ordinations, which give their site scores:
#'   `prcomp`, `princomp`, `cmdscale` lists, `ape::pcoa`, ade4's `dudi`, and vegan's (with the axes
#'   that `vegan::scores()` gives). A column of unique text labels, or of whole numbers with a header
#'   such as `id`, names the points. The set with fewer columns is padded with zeros, with a warning.
#' @param by How rows are matched: `"names"`, `"position"`, or the name of an id column. `NULL`
#'   means by name when both have names; see [guesses].
#' @param norm One of the names below, or a function of the residual matrix that returns a number.
#' @param translate,scale Whether to fit a translation, and a scale.
#' @param weights One weight for each row of `X`. A weight of 2 counts as two copies of the point.
#' @param certify Whether to compute `lower_bound`.
#' @param cutoff For the last three losses, a distance in the data's units. `NULL` estimates it.
#' @param search `"global"`, or `"local"` to descend from `start`.
#' @param start A starting `rotation`, or `NULL` for the Frobenius minimiser.
#' @return A list of class `procrustes_fit`, with [methods][predict.procrustes_fit]:
#' * `rotation`, `scale`, `translation`, and the `value` of the norm there;
#' * `lower_bound` and the relative `gap` above it, or `NA`;
#' * `converged`, and the `reason` that the search stopped;
#' * `cutoff`, and `inliers`, which tells the points within it, for the losses that have one;
#' * `X`, `Y` and `weights`, matched and padded.
#' @examples
#' X <- matrix(rnorm(90), 30)
#' Y <- X %*% qr.Q(qr(matrix(rnorm(9), 3))) + rnorm(90, sd = 0.01)
#' Y[1:10, ] <- rnorm(30, sd = 3)
#' procrustes_fit(X, Y, "spectral", certify = TRUE)
#' which(!procrustes_fit(X, Y, "tukey")$inliers)
#' procrustes_fit(X, Y, function(E) max(abs(E)), search = "local")
#'
#' # Two macaque skulls: the robust fit leaves the difference in a few landmarks.
#' if (requireNamespace("ade4", quietly = TRUE)) {
#'   data(macaca, package = "ade4")
#'   plain <- procrustes_fit(macaca$xy1, macaca$xy2, translate = TRUE, scale = TRUE)
#'   robust <- procrustes_fit(macaca$xy1, macaca$xy2, "robust", translate = TRUE, scale = TRUE)
#'   print(rbind(plain = summary(plain)$distances, robust = summary(robust)$distances))
#'   plot(robust)
#' }
#' @export
procrustes_fit <- function(X, Y, norm = "frobenius", translate = FALSE, scale = FALSE,
                           reflection = TRUE, weights = NULL, certify = FALSE, ..., cutoff = NULL,
                           search = c("global", "local"), method = c("auto", "ltmads"),
                           start = NULL, max_iter = NULL, by = NULL) {
  check_no_dots(...)
  pair <- read_pair(X, Y, by)
  X <- pair$X
  Y <- pair$Y
  if (nrow(X) != nrow(Y)) {
    fail(
      "`X` has ", nrow(X), " rows but `Y` has ", nrow(Y), ". Each needs one row for each point",
      if (ncol(X) == nrow(Y)) ": one of them may need t()", "."
    )
  }
  criterion <- check_norm(norm, weights, cutoff)
  weights <- check_weights(weights, X)
  source_columns <- ncol(Y)
  d <- max(ncol(X), ncol(Y))
  if (ncol(X) != ncol(Y)) {
    caution(
      "`X` has ", ncol(X), " columns and `Y` has ", ncol(Y), ". `", if (ncol(X) < d) "X" else "Y",
      "` is padded with zeros."
    )
    X <- pad_columns(X, d)
    Y <- pad_columns(Y, d)
  }
  fit <- align(
    X, Y, criterion, reflection, scale, translate, search, method, certify, weights,
    check_start(start, "start", d, reflection), cutoff, max_iter, norm
  )
  fit <- structure(
    c(fit, list(
      norm = criterion, X = X, Y = Y, weights = weights, source_columns = source_columns,
      options = c(translate = translate, scale = scale, reflection = reflection, certify = certify),
      by = by, format_version = 1L
    )),
    class = "procrustes_fit"
  )
  if (criterion %in% cutoff_norms && is.null(fit$inliers)) fit$inliers <- distances(fit) <= fit$cutoff
  fit
}

check_norm <- function(norm, weights, cutoff) {
  criterion <- if (is.function(norm)) "custom" else check_choice(norm, "norm", names(norm_labels))
  if (criterion == "custom" && !is.null(weights)) {
    fail("`weights` cannot be applied to your own `norm`. Apply them inside that function.")
  }
  if (!is.null(cutoff) && !criterion %in% cutoff_norms) {
    fail("`cutoff` applies only when `norm` is one of ", quoted(cutoff_norms), ".")
  }
  criterion
}

check_weights <- function(weights, X) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (!is.numeric(weights) || length(weights) != nrow(X)) {
    fail("`weights` must be ", nrow(X), " numbers, one for each row, not ", describe(weights), ".")
  }
  if (!all(is.finite(weights) & weights >= 0) || all(weights == 0)) {
    fail("`weights` must be finite, not negative, and not all 0.")
  }
  both_named <- !is.null(names(weights)) && !is.null(rownames(X))
  if (both_named && !identical(names(weights), rownames(X))) {
    if (anyDuplicated(names(weights)) || !setequal(names(weights), rownames(X))) {
      fail("The names of `weights` are not the row names of `X`. Mend them, or use unname().")
    }
    weights <- weights[rownames(X)]
  }
  as.double(weights)
}

pad_columns <- function(x, d) if (ncol(x) < d) cbind(x, matrix(0, nrow(x), d - ncol(x))) else x

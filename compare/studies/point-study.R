# match_points() on random poses, against plain ICP and principal axes with sign changes.
source("compare/studies/study.R")
source("compare/studies/point-settings.R")

# Both rivals work on centred sets, at most 200 points of each.
rivals <- function(trial) {
  X <- scale(trial$X, scale = FALSE)
  Y <- scale(trial$Y, scale = FALSE) * if (trial$scale) radius(trial$X) / radius(trial$Y) else 1
  few <- head(Y, 200)
  gaps <- function(W) outer(rowSums(few^2), rowSums(X^2), "+") - 2 * tcrossprod(few %*% W, X)
  W <- diag(ncol(X))
  for (step in 1:20) W <- with(svd(crossprod(few, X[max.col(-gaps(W), "first"), ])), u %*% t(v))
  # Above five dimensions the third moments choose the signs.
  axes <- lapply(list(X, Y), function(x) svd(x)$v)
  signs <- if (ncol(X) > 5) {
    rbind(sign(colSums((X %*% axes[[1]])^3) * colSums((Y %*% axes[[2]])^3)))
  } else {
    as.matrix(expand.grid(rep(list(c(-1, 1)), ncol(X))))
  }
  turns <- apply(signs, 1, function(s) axes[[2]] %*% (s * t(axes[[1]])), simplify = FALSE)
  costs <- vapply(lapply(turns, gaps), function(g) {
    sum(g[cbind(seq_len(nrow(g)), max.col(-g, "first"))])
  }, 1)
  right <- function(W) trial$right(sweep(Y %*% W, 2, colMeans(trial$X), "+"))
  c(icp = right(W), axes = right(turns[[which.min(costs)]]))
}

poses <- function(count) {
  function(setting) {
    rates(count, function() {
      trial <- pose_trial(setting)
      found <- suppressWarnings(
        match_points(trial$X, trial$Y, scale = trial$scale, seeds = trial$seeds, threads = 1)
      )
      right <- trial$right(fitted(found))
      c(
        recovered = right, right_and_sure = right && !found$ambiguous,
        wrong_and_sure = !right && !found$ambiguous, ambiguous = found$ambiguous, rivals(trial)
      )
    })
  }
}
run_study("points-designed", designed, poses(50))
run_study("points-hopeless", hopeless, poses(50))
run_study("points-other", others, poses(20))

# The paper's pipeline in plain R: dense probabilities, dense draws, irlba on the dense matrix.

paper_embedding <- function(X) {
  P <- X %*% t(X)
  upper <- upper.tri(P)
  A <- matrix(0, nrow(X), nrow(X))
  A[upper] <- runif(sum(upper)) < P[upper]
  top <- irlba::irlba(A + t(A), ncol(X))
  top$u %*% diag(sqrt(top$d))
}

three_norms <- function(E) {
  c(frobenius = norm(E, "F"), spectral = norm(E, "2"), robust = sum(sqrt(colSums(E^2))))
}

paper_statistics <- function(X, Y) {
  A <- t(paper_embedding(X))
  B <- t(paper_embedding(Y))
  p0 <- with(svd(A %*% t(B)), u %*% t(v))
  at <- function(W) three_norms(A - W %*% B)
  c(
    T_F = at(p0)[["frobenius"]],
    T_S = at(normalign::spectral_procrustes(A, B, p0, search = "local"))[["spectral"]],
    T_R = at(normalign::robust_procrustes(A, B, p0, search = "local"))[["robust"]],
    T_S_hat = at(p0)[["spectral"]], T_R_hat = at(p0)[["robust"]]
  )
}

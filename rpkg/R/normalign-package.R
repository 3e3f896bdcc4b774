#' normalign: Procrustes alignment under any norm, and tests for networks
#'
#' * Align point sets with [procrustes_fit()], or with the paper's [spectral_procrustes()] and
#'   [robust_procrustes()].
#' * Compare networks with [rdpg_test()] and [network_distances()].
#' * Simulate the paper's experiment with [power_curve()].
#'
#' @section Memory and size:
#' The computing is done in Java, which starts by itself and has 512 MB by default. Work that cannot
#' fit is refused at once, with the amount that it needs. To allow more, run for example
#' `options(java.parameters = "-Xmx4g")` in a fresh session, before anything uses Java. A matrix may
#' have up to 2^31 - 1 stored entries, and a simulated graph up to 10^9 edges.
#'
#' @section Parallel use:
#' Java cannot run in a process forked after it has started, so [parallel::mclapply()] gets an
#' error. Use the `threads` arguments, a PSOCK cluster, or a [future::plan()].
#'
#' @references Jasa, Bergmann, Kümmerle, Athreya and Lubberts (2025). Procrustes Problems on Random
#'   Matrices. \doi{10.48550/arXiv.2510.05182}
#' @keywords internal
"_PACKAGE"

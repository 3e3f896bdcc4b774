# The certified gap by norm and dimension, on four fresh cases of each of six kinds.
source("compare/studies/study.R")

noise <- function(n, d, sd = 1) matrix(rnorm(n * d, sd = sd), n)
turn <- function(d) qr.Q(qr(noise(d, d)))
disturbed <- function(change) {
  function(d) {
    Y <- noise(100, d)
    list(change(Y, d) %*% turn(d), Y)
  }
}
kinds <- list(
  "pure noise" = function(d) list(noise(30, d), noise(30, d)),
  "two rotations" = disturbed(
    function(Y, d) rbind(Y[1:55, ], Y[56:100, ] %*% turn(d)) + noise(100, d, 0.05)
  ),
  "heavy tails" = disturbed(function(Y, d) Y + 0.3 * rt(100 * d, 1.5)),
  "60% outliers" = disturbed(
    function(Y, d) rbind(noise(60, d, 2), Y[61:100, ] + noise(40, d, 0.05))
  ),
  "small noise" = disturbed(function(Y, d) Y + noise(100, d, 0.05)),
  "graphs" = function(d) {
    X <- sbm_positions(1000, d)
    replicate(2, suppressWarnings(ase(sample_rdpg(X), d)), simplify = FALSE)
  }
)

settings <- rbind(
  expand.grid(norm = c("spectral", "robust", "huber"), d = 4:6, kind = names(kinds)),
  expand.grid(norm = c("robust", "huber"), d = 7:10, kind = "small noise")
)
settings <- split(settings, seq_len(nrow(settings)))
run_study("certificate-study", settings, function(s) {
  do.call(rbind, lapply(1:4, function(case) {
    pair <- kinds[[as.character(s$kind)]](s$d)
    # Half of the points are beyond Huber's cutoff.
    cutoff <- if (s$norm == "huber") {
      summary(procrustes_fit(pair[[1]], pair[[2]], "robust"))$distances[[3]]
    }
    seconds <- system.time(
      fit <- procrustes_fit(
        pair[[1]], pair[[2]], as.character(s$norm), certify = TRUE, cutoff = cutoff
      )
    )[[3]]
    data.frame(s, gap = signif(fit$gap, 3), method = fit$bound_method, seconds = round(seconds, 2))
  }))
})

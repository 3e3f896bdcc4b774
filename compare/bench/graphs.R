# ase() against RSpectra, both at their default tolerance of 1e-10, on a huge and a dense graph.
against_rspectra <- function(label, A, rounds) {
  seconds <- race(
    ours = function() ase(A, 3), theirs = function() RSpectra::eigs_sym(A, 3),
    rounds = rounds
  )
  ratio <- seconds$theirs / seconds$ours
  say("%s: ase() %.3g s, %.2f times as fast as RSpectra", label, seconds$ours, ratio)
}

A <- sample_rdpg(three_blocks(1000, 300))
invisible(replicate(100, list(ase(A, 3), ase(as.matrix(A), 3))))
against_rspectra("n = 1000, density 0.3, sparse input", A, 101)
against_rspectra("n = 1000, density 0.3, base matrix", as.matrix(A), 101)

seconds <- system.time(A <- sample_rdpg(three_blocks(1e6, 20)))[[3]]
say("n = 1e6, mean degree %.1f: drawn in %.1f s", length(A@x) / 1e6, seconds)
against_rspectra("n = 1e6", A, 3)

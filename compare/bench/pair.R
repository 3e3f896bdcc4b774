# A whole pair at the paper's size: two draws, two embeddings, five statistics.
read_positions <- function(side) {
  as.matrix(read.csv(sprintf("compare/reference/instances/diffuse-%s.csv", side)))
}
X <- read_positions("X")
Y <- read_positions("Y")
graphs <- lapply(rep(list(X, Y), 20), sample_rdpg)
invisible(bootstrap_statistics(X, Y, 5000, threads = 2))

seconds <- race(
  paper = function() replicate(2, list(paper_embedding(X), paper_embedding(Y))),
  rspectra = function() lapply(graphs, RSpectra::eigs_sym, 3, opts = list(tol = 1e-5)),
  one = function() bootstrap_statistics(X, Y, 1000, threads = 1),
  two = function() bootstrap_statistics(X, Y, 1000, threads = 2),
  rounds = 15
)
each <- as.list(1000 * unlist(seconds) / c(2, 20, 1000, 1000))
say("The paper's way, with no alignment: %.0f ms a pair", each$paper)
say("RSpectra, the two embeddings alone: %.2f ms", each$rspectra)
say("One thread: %.2f ms, %.0f times the paper's way", each$one, each$paper / each$one)
say("One thread against RSpectra: %.2f times", each$rspectra / each$one)
say("Two threads against one: %.2f times", each$one / each$two)

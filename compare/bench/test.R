# rdpg_test() at n = 1000. The paper's way is timed on a few of its 2 x 999 pairs, and scaled up.
X <- sbm_positions(1000, 3)
A1 <- sample_rdpg(X)
A2 <- sample_rdpg(X)
estimate <- ase(A1, 3)

test <- function(bootstrap) {
  function() suppressWarnings(rdpg_test(A1, A2, 3, "T_F", 999, bootstrap, threads = 1))
}
invisible(suppressWarnings(rdpg_test(A1, A2, 3, n_boot = 300, threads = 1)))
seconds <- race(
  paper = function() replicate(2 * 5, paper_embedding(estimate)),
  corrected = test("corrected"), plugin = test("plugin"),
  rounds = 3, warm = FALSE
)
paper <- seconds$paper / 5 * 2 * 999
say("The paper's way: %.0f s", paper)
for (name in c("corrected", "plugin")) {
  say("%s, one thread: %.1f s, %.0f times as fast", name, seconds[[name]], paper / seconds[[name]])
}

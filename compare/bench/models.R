# network_lm() and network_group_test() on one thread, against plain R's edgewise largest t.
largest_t <- function(graphs, x) {
  edges <- scale(
    t(vapply(graphs, `[`, numeric(choose(nrow(graphs[[1]]), 2)), which(upper.tri(graphs[[1]]))))
  )
  labels <- cbind(scale(x), replicate(999, sample(c(scale(x)))))
  largest <- apply(abs(crossprod(edges, labels)), 2, max)
  mean(largest >= largest[1])
}
brains <- function(k, n) {
  modules <- 0.3 * outer(seq_len(n) %% 4, seq_len(n) %% 4, "==")
  replicate(k, simplify = FALSE, {
    A <- matrix(rnorm(n * n, 0.05, 0.05), n)
    `diag<-`(A + t(A) + modules, 0)
  })
}

for (size in list(c(300, 200), c(600, 200), c(1000, 400))) {
  graphs <- brains(size[1], size[2])
  data <- data.frame(x = rep_len(0:1, size[1]))
  seconds <- race(
    lm = function() network_lm(graphs ~ x, data, threads = 1),
    groups = function() network_group_test(graphs, data$x, threads = 1),
    plain = function() largest_t(graphs, data$x),
    rounds = if (size[1] == 300) 3 else 1, warm = size[1] == 300
  )
  with(seconds, say(
    "%d networks of %d: network_lm() %.1f s, %.2f times plain R's. The group test %.2f times",
    size[1], size[2], lm, lm / plain, groups / plain
  ))
}
rm(graphs)

for (call in alist(network_lm(graphs ~ x, data.frame(x)), network_group_test(graphs, x))) {
  peak <- peak_resident(bquote({
    graphs <- .(brains)(1000, 400)
    x <- rep(0:1, 500)
  }), call)
  say("%s: peak memory is %.1f times the input's", deparse(call[[1]]), 1 + peak / (8e3 * 400^2))
}

# The level and power of network_test() and network_group_test(), at level 0.05.
source("compare/studies/study.R")
source("compare/studies/network-models.R")

pair_test <- function(graphs, ...) {
  network_test(graphs[[1]], graphs[[2]], n_perm = 199, threads = 1, ...)
}
group_test <- function(graphs, group, ...) {
  network_group_test(graphs, group, n_perm = 199, threads = 1, ...)
}

# Each gives a test of networks whose means differ by `change`.
pair <- function(P, draw = binary, depth = 1, ...) {
  function(change) pair_test(list(draw(P), draw(depth * change(P))), ...)
}
groups <- function(P, sizes) {
  group <- rep(seq_along(sizes), sizes)
  function(change) {
    group_test(lapply(group, function(g) binary(subject(if (g == 1) change(P) else P))), group)
  }
}
paired <- function(P, count) {
  function(change) {
    graphs <- replicate(count, simplify = FALSE, {
      own <- subject(P * 0 + 1)
      list(binary(own * P), binary(own * change(P)))
    })
    group_test(do.call(c, graphs), rep(1:2, count), strata = rep(seq_len(count), each = 2))
  }
}

two <- blocks(100, 0.5, 0.15)
run_study("network-level", list(
  "Sparse" = pair(blocks(200, 0.05, 0.005)),
  "Dense" = pair(blocks(100, 0.9, 0.5)),
  "Hubs" = pair(hubs()),
  "Overdispersed counts" = pair(two, counts),
  "Directed with reciprocity" = pair(two, reciprocal),
  "Scale: 0/1 edges" = pair(two, depth = 0.6, hypothesis = "scale"),
  "Scale: directed" = pair(two, reciprocal, 0.6, hypothesis = "scale"),
  "Scale: overdispersed counts" = pair(two, counts, 1.5, hypothesis = "scale"),
  "Scale: heavy-tailed counts" = pair(two, heavy_counts, 3, hypothesis = "scale"),
  "Scale: the same as logs" = pair(two, heavy_counts, 3, hypothesis = "scale", transform = "log"),
  "Groups of 6 and 9 subjects" = groups(blocks(60, 0.5, 0.15), c(6, 9)),
  "Seven subjects measured twice" = paired(blocks(60, 0.5, 0.15), 7)
), function(test) {
  rates(1000, function() {
    null <- test(identity)
    few <- test(function(P) moved(3)(P, 1))$vertices$p_value <= 0.05
    c(
      level = null$p.value <= 0.05, any_vertex = any(null$vertices$p_value <= 0.05),
      other_vertex = any(few[-(1:3)]), changed_found = mean(few[1:3])
    )
  })
})

changed <- function(P, change, draw = binary) function(t) list(draw(P), draw(change(P, t)))
paper <- function(alternative, most) {
  function(t) {
    X <- sbm_positions(500, 3)
    lapply(list(X, X + most * t * (alternative(X)(1) - X)), sample_rdpg)
  }
}
salt <- function(t) {
  X <- sbm_positions(500, 3)
  lapply(list(X, alternative_salt_pepper()(X)(t / 2)), sample_rdpg)
}

# Each component as a test by itself, and then their combination.
rejections <- function(graphs) {
  test <- pair_test(graphs)
  alone <- (1 + colSums(sweep(test$null, 2, test$observed * (1 - 1e-9), ">="))) / 200
  c(alone, combined = test$p.value) <= 0.05
}

# The strength is tuned, on other draws, until the best component has a power near 0.75.
tuned_power <- function(draw) {
  limits <- c(0, 1)
  for (step in 1:6) {
    pilot <- unlist(rates(40, function() rejections(draw(mean(limits)))))
    limits[1 + (max(pilot[-length(pilot)]) > 0.75)] <- mean(limits)
  }
  power <- unlist(rates(400, function() rejections(draw(mean(limits)))))
  best <- which.max(power[-length(power)])
  list(
    strength = round(mean(limits), 3), best = names(best), best_power = power[[best]],
    power = power[["combined"]]
  )
}

wide <- blocks(120, 0.55, 0.15)
run_study("network-power", list(
  "Density" = changed(wide, function(P, t) denser(P, t / 4)),
  "Density fourfold, in a sparse network" = function(t) {
    lapply(c(1, 4), function(fold) binary(wide * fold * t / 150))
  },
  "Blocks sharpen" = changed(wide, function(P, t) sharper(P, t / 2)),
  "One vertex changes block" = changed(blocks(120, 0.6, 0.1), moved(1)),
  "Eight do" = changed(wide, moved(8)),
  "Four hubs do" = changed(hubs(), function(P, t) {
    other <- blocks(150, 1, 0.3, block = rep_len(1:2, 150) - (1:150 <= 4) * c(-1, 1))
    P + t * (P * other / blocks(150, 1, 0.3) - P)
  }),
  "Each vertex's activity varies" = changed(wide, function(P, t) activity(P, t / 2)),
  "A clique appears" = changed(wide, clique),
  "The paper's diffuse noise" = paper(alternative_diffuse(), 4),
  "The paper's rank one" = paper(alternative_rank_one(pi / 4), 6),
  "The paper's salt and pepper" = salt
), tuned_power)

sparse <- blocks(300, 0.12, 0.01, 3)
run_study("network-power-other", list(
  "Three sparse blocks sharpen" = changed(sparse, sharper),
  "Twenty of their vertices move" = changed(sparse, moved(20)),
  "A clique among hubs" = changed(hubs(), clique),
  "Counts: activity varies" = changed(two, activity, counts),
  "Counts: five vertices move" = changed(blocks(100, 0.6, 0.05), moved(5), counts),
  "Directed: density" = changed(two, function(P, t) denser(P, t / 4), reciprocal),
  "Directed: two vertices move" = changed(two, moved(2), reciprocal),
  "Blocks appear from none" = changed(two * 0 + 0.3, function(P, t) P + t * (two - mean(two)))
), tuned_power)

ladder <- function(steps, means) list(steps = steps, means = means)
ladders <- do.call(c, lapply(c(60, 500), function(n) {
  top <- if (n == 60) 0.4 else 0.04
  split <- function(contrast, block = rep_len(1:2, n)) {
    blocks(n, top * (1 + contrast), top * (1 - contrast), block = block)
  }
  stats::setNames(list(
    ladder(c(1.25, 1.5, 2, 4, 10, 100), function(fold) list(split(0), split(0) / fold)),
    ladder(c(0.1, 0.2, 0.4, 0.6, 0.8, 1), function(contrast) list(split(0), split(contrast))),
    ladder(round(n * c(1, 2, 4, 8, 16, 30) / 60), function(count) {
      list(split(0.7), split(0.7, (seq_len(n) + (seq_len(n) <= count)) %% 2))
    })
  ), paste0(c("Density", "Block contrast", "Changed vertices"), ", n = ", n))
}))
run_study("network-ladders", ladders, function(ladder) {
  do.call(rbind, lapply(ladder$steps, function(step) {
    means <- ladder$means(step)
    data.frame(step = step, rates(100, function() {
      graphs <- lapply(means, function(P) as_adjacency(binary(P)))
      papers <- suppressWarnings(rdpg_test(graphs[[1]], graphs[[2]], n_boot = 39, threads = 1))
      c(network_test = pair_test(graphs)$p.value, papers$p_values[1:3]) <= 0.05
    }))
  }))
})

# The level of network_lm(), and its power against rivals in plain R. Also the mended group test.
source("compare/studies/study.R")
source("compare/studies/model-settings.R")
trials <- as.numeric(Sys.getenv("TRIALS", 1000))

fit_study <- function(study, n_perm = 999) {
  formula <- formula(study$formula)
  environment(formula) <- list2env(list(graphs = as_networks(study$edges)))
  warned <- FALSE
  fit <- withCallingHandlers(
    network_lm(formula, study$data, NULL, n_perm, subject = study$subject, threads = 1),
    warning = function(w) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  # R lists an interaction last, whatever its place in the formula.
  term <- fit$terms$term[if (any(grepl(":", fit$terms$term))) nrow(fit$terms) else 1]
  found <- function(part) any(fit[[part]]$p_value[fit[[part]]$term == term] <= 0.05)
  c(
    sapply(
      c(level = "terms", vertex = "vertices", edge = "edges", subnetwork = "subnetworks"), found
    ),
    warned = warned
  )
}

run_study("model-level", nulls, function(null) {
  rates(trials, function() {
    found <- fit_study(null(), 199)
    c(found, unwarned = found[["level"]] && !found[["warned"]])
  })
})

# The largest set of edges that are connected.
largest_subnetwork <- function(passed) {
  label <- seq_len(regions)
  for (edge in which(passed)) label[label == label[ends[edge, 2]]] <- label[ends[edge, 1]]
  max(0, tabulate(label[ends[passed, 1]]))
}

# Each permutes the labels. aSPU takes the best of several powers of the scores.
rivals <- function(edges, x, n_perm = 499) {
  scores <- crossprod(
    cbind(scale(x), replicate(n_perm, sample(c(scale(x))))), scale(edges, scale = FALSE)
  )
  r <- sweep(scores, 2, apply(edges, 2, sd) * (length(x) - 1), "/")
  t <- abs(r) * sqrt((length(x) - 2) / (1 - r^2))
  p <- function(values) rank(-values, ties.method = "max") / length(values)
  powers <- cbind(
    sapply(1:8, function(power) abs(rowSums(scores^power))), apply(abs(scores), 1, max)
  )
  c(
    nbs = p(apply(t > 2.5, 1, largest_subnetwork))[1], largest_edge = p(apply(t, 1, max))[1],
    permanova = p(rowSums(scores^2))[1], aspu = p(-apply(apply(powers, 2, p), 1, min))[1]
  ) <= 0.05
}

power <- function(x) {
  function(change) {
    rates(0.3 * trials, function() {
      drawn <- study(noise(length(x)) + x %o% change(), data.frame(x))
      c(network_lm = fit_study(drawn)[["level"]], rivals(drawn$edges, x))
    })
  }
}
run_study("model-power", changes, power(rep(0:1, 25)))
run_study("model-power-other", other_changes, power(rep(0:1, c(45, 15))))

run_study("group-level", nulls[c(1:4, 8, 10, 17)], function(null) {
  rates(trials, function() {
    drawn <- null()
    test <- suppressWarnings(
      network_group_test(as_networks(drawn$edges), drawn$data$x, 3, 199, threads = 1)
    )
    c(level = test$p.value <= 0.05, vertex = any(test$vertices$p_value <= 0.05))
  })
})

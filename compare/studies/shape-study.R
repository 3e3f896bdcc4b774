# The level of procrustes_lm() from raw landmarks, and how well it finds the points that moved.
source("compare/studies/study.R")

# Twelve landmarks, with noise of this size on each specimen, posed and sized at random.
fit_shapes <- function(data, formula, spread = 1, change = function(k) 0, d = 2, subject = NULL,
  draw = rnorm) {
  shape <- cbind(2 * cos(1:12 / 2), sin(1:12 / 2), cos(1:12))[, 1:d] + runif(12 * d, -0.2, 0.2)
  spread <- rep_len(spread, nrow(data))
  sets <- lapply(seq_len(nrow(data)), function(k) {
    turn <- qr.Q(qr(matrix(rnorm(d * d), d)))
    turn[, 1] <- turn[, 1] * det(turn)
    runif(1, 1, 2) * (shape + 0.02 * (spread[k] * draw(12 * d) + change(k))) %*% turn + rnorm(1)
  })
  fit <- generalized_procrustes(
    sets, translate = TRUE, scale = TRUE, reflection = FALSE, threads = 1
  )
  environment(formula) <- environment()
  suppressWarnings(procrustes_lm(formula, data, 199, subject = subject, threads = 1))
}

few <- data.frame(x = rep(1:0, c(10, 30)))
even <- data.frame(x = rep(0:1, 20))
nulls <- list(
  "20 against 20" = function() fit_shapes(even, fit ~ x),
  "10 against 30, the few twice as noisy" = function() fit_shapes(few, fit ~ x, 1 + few$x),
  "The same in 3-D, with heavy tails" = function() {
    fit_shapes(few, fit ~ x, 1 + few$x, d = 3, draw = function(n) rt(n, 4))
  },
  "Size as a confounder, in mean and spread" = function() {
    data <- cbind(few, size = rexp(40) + few$x)
    growth <- rnorm(24)
    fit_shapes(data, fit ~ x + size, 1 + data$size / 3, function(k) growth * data$size[k])
  },
  "Three levels, the smallest noisier" = function() {
    x <- rep(1:3, c(8, 12, 20))
    fit_shapes(data.frame(x = factor(x)), fit ~ x, c(2, 1.3, 1)[x])
  },
  "Each specimen digitised twice" = function() {
    own <- matrix(rnorm(480, sd = 2), 20)
    data <- data.frame(id = rep(1:20, 2), x = rep(1:0, c(8, 12)))
    fit_shapes(data, fit ~ x, 1, function(k) own[data$id[k], ], subject = "id")
  }
)
run_study("shape-level", nulls, function(null) {
  rates(1000, function() {
    model <- null()
    c(level = model$terms$p_value[1] <= 0.05, point = any(model$points$p_value[1:12] <= 0.05))
  })
})

grid <- expand.grid(moved = 1:3, size = c(3, 8))
run_study("shape-points", split(grid, paste(grid$moved, "by", grid$size, "sd")), function(setting) {
  rates(500, function() {
    moved <- sample(12, setting$moved)
    angles <- runif(setting$moved, 0, 2 * pi)
    change <- matrix(0, 12, 2)
    change[moved, ] <- setting$size * cbind(cos(angles), sin(angles))
    flagged <- fit_shapes(even, fit ~ x, 1, function(k) even$x[k] * change)$points$p_value <= 0.05
    c(another = any(flagged[-moved]), found = mean(flagged[moved]), all_found = all(flagged[moved]))
  })
})

# The level and power of rdpg_test(), with T_R at level 0.05.
source("compare/studies/study.R")

blocks <- function(split, n = 120) cbind(0.6, rep(c(-split, split), n / 2))
change_sides <- function(count) {
  function(X) {
    X[seq_len(count), 2] <- -X[seq_len(count), 2]
    X
  }
}
busier <- function(X) X * rep(c(1.3, 1), c(12, nrow(X) - 12))
uneven <- function() blocks(0.45, 200) * pmin(1.3, 0.25 * runif(200)^-0.6)
sparse <- function() sbm_positions(1000, 3)
salt <- function(X) alternative_salt_pepper()(X)(0.25)

# The default's level is measured on 1000 true nulls, and the other three rates on `trials`.
setting <- function(name, X, d, change, hypothesis = "rotation", trials = 200) {
  list(
    name = name, draw = if (is.function(X)) X else function() X, d = d, change = change,
    hypothesis = hypothesis, trials = trials
  )
}

# What the second network differs by under the null.
freedom <- list(
  rotation = identity, scale = function(X) 0.8 * X,
  vertex_scale = function(X) X * runif(nrow(X), 0.6, 1.1)
)

# The second eigenvalue over the noise's standard deviation is 4.6, 2.1, 1.2 and 0.
settings <- list(
  setting("Strong", blocks(0.44), 2, change_sides(3), trials = 500),
  setting("Moderate", blocks(0.3), NULL, change_sides(30)),
  setting("Weak", blocks(0.23), 2, change_sides(30)),
  setting("Absent", blocks(0), 2, busier),
  setting("30 vertices", blocks(0.4, 30), NULL, change_sides(8)),
  setting("Uneven degrees", uneven, NULL, change_sides(30)),
  setting("The paper's sparse graphs", sparse, 3, salt, trials = 100),
  setting("Strong", blocks(0.44), 2, change_sides(6), "scale"),
  setting("Very dense", cbind(0.8, rep(c(-0.5, 0.5), 60)), 2, change_sides(3), "scale"),
  setting("Moderate", blocks(0.3), 2, change_sides(40), "vertex_scale")
)
names(settings) <- vapply(settings, `[[`, "", "name")

# With 39 resamples, the level is one of the possible p-values.
rejection_rates <- function(s, trials, change, bootstraps) {
  rates(trials, function() {
    X <- s$draw()
    graphs <- lapply(list(X, freedom[[s$hypothesis]](change(X))), sample_rdpg)
    p <- lapply(bootstraps, function(bootstrap) {
      suppressWarnings(rdpg_test(
        graphs[[1]], graphs[[2]], s$d,
        n_boot = 39, bootstrap = bootstrap, hypothesis = s$hypothesis, threads = 1
      ))$p_values
    })
    do.call(c, p) <= 0.05
  })
}

run_study("level-study", settings, function(s) {
  power <- rejection_rates(s, s$trials, s$change, c(ours = "corrected", plugin = "plugin"))
  list(
    d = if (is.null(s$d)) "automatic" else s$d, hypothesis = s$hypothesis,
    level = rejection_rates(s, 1000, identity, "corrected")$T_R,
    plugin_level = rejection_rates(s, s$trials, identity, "plugin")$T_R,
    power = power$ours.T_R, plugin_power = power$plugin.T_R, power_T_F = power$ours.T_F,
    trials = s$trials
  )
})

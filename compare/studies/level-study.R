# The level and power of rdpg_test(), with T_R at level 0.05. Writes level-study.csv.
library(normalign)
out <- commandArgs(trailingOnly = TRUE)[1]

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
  setting("strong", blocks(0.44), 2, change_sides(3), trials = 1000),
  setting("strong", blocks(0.44), NULL, change_sides(6)),
  setting("moderate", blocks(0.3), 2, change_sides(16)),
  setting("moderate", blocks(0.3), NULL, change_sides(30)),
  setting("weak", blocks(0.23), 2, change_sides(30)),
  setting("weak", blocks(0.23), NULL, change_sides(30)),
  setting("absent", blocks(0), 2, busier),
  setting("30 vertices", blocks(0.4, 30), NULL, change_sides(8)),
  setting("uneven degrees", uneven, 3, change_sides(30)),
  setting("uneven degrees", uneven, NULL, change_sides(30)),
  setting("paper's sparse", sparse, 3, salt, trials = 100),
  setting("paper's sparse", sparse, NULL, salt, trials = 100),
  setting("strong", blocks(0.44), 2, change_sides(6), "scale"),
  setting("weak", blocks(0.23), 2, busier, "scale"),
  setting("strong", blocks(0.44), 2, change_sides(12), "vertex_scale"),
  setting("moderate", blocks(0.3), 2, change_sides(40), "vertex_scale"),
  setting("very dense", cbind(0.8, rep(c(-0.5, 0.5), 60)), 2, change_sides(3), "scale")
)

# With 39 resamples, the level is one of the possible p-values.
rejection_rates <- function(s, trials, change, bootstraps) {
  rejected <- replicate(trials, {
    X <- s$draw()
    graphs <- lapply(list(X, freedom[[s$hypothesis]](change(X))), sample_rdpg)
    vapply(bootstraps, function(bootstrap) {
      suppressWarnings(rdpg_test(
        graphs[[1]], graphs[[2]], s$d,
        n_boot = 39, bootstrap = bootstrap, hypothesis = s$hypothesis
      ))$p.value <= 0.05
    }, logical(1))
  })
  rowMeans(rbind(rejected))
}

table <- NULL
for (k in seq_along(settings)) {
  s <- settings[[k]]
  set.seed(k)
  power <- rejection_rates(s, s$trials, s$change, c("corrected", "plugin"))
  table <- rbind(table, data.frame(
    setting = s$name, d = if (is.null(s$d)) "automatic" else s$d, hypothesis = s$hypothesis,
    level = rejection_rates(s, 1000, identity, "corrected"),
    plugin_level = rejection_rates(s, s$trials, identity, "plugin"),
    power = power[1], plugin_power = power[2], trials = s$trials, row.names = NULL
  ))
  message(toString(table[k, ]))
}
write.csv(table, file.path(out, "level-study.csv"), row.names = FALSE, quote = FALSE)

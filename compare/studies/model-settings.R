# Simulated studies of 30 regions, for network_lm(). Each function gives the `edges` (subjects by
# edges), the `data`, the `formula` whose first term is tested, and perhaps a `subject`.
regions <- 30
ends <- which(upper.tri(diag(regions)), arr.ind = TRUE)
among <- function(set, both = TRUE) rowSums(matrix(ends %in% set, ncol = 2)) >= 1 + both

# Noise of size 1. Edges share a part with their regions, and with the whole network.
noise <- function(k) {
  own <- matrix(rnorm(k * regions), k)
  sqrt(0.85) * matrix(rnorm(k * nrow(ends)), k) + sqrt(0.05) * (
    own[, ends[, 1]] + own[, ends[, 2]] + rnorm(k)
  )
}
# Edges are stronger within three modules.
baseline <- 3 + 2 * ((ends[, 1] - 1) %/% 10 == (ends[, 2] - 1) %/% 10)
study <- function(edges, data, formula = graphs ~ x, subject = NULL, mean = baseline) {
  list(edges = sweep(edges, 2, mean, "+"), data = data, formula = formula, subject = subject)
}
as_networks <- function(edges) {
  apply(edges, 1, simplify = FALSE, function(values) {
    A <- matrix(0, regions, regions)
    A[ends] <- A[ends[, 2:1]] <- values
    A
  })
}

few <- data.frame(x = rep(1:0, c(10, 40)))
visits <- function(groups) {
  data.frame(id = rep(seq_along(groups), each = 3), group = rep(groups, each = 3), visit = gl(3, 1))
}
scans <- function(data) noise(max(data$id))[data$id, ]
lognormal <- function(data, sd) {
  study(exp(sd * noise(nrow(data)) - sd^2 / 2) * rep(baseline, each = nrow(data)), data, mean = 0)
}
# Sparse 0/1 networks with hubs, whose subjects differ in density.
connectomes <- function(k) {
  activity <- seq(-1.5, 1, length.out = regions)
  chances <- outer(
    rnorm(k, sd = 0.3), 1.5 * (baseline - 5) + activity[ends[, 1]] + activity[ends[, 2]], "+"
  )
  0 + (runif(length(chances)) < plogis(chances))
}

nulls <- list(
  "10 against 40, the few 1.25 times as noisy" = function() study(noise(50) * (1 + few$x / 4), few),
  "Twice as noisy" = function() study(noise(50) * (1 + few$x), few),
  "Noisier in five regions" = function() {
    study(noise(50) * (1 + outer(few$x, among(1:5, FALSE))), few)
  },
  "One outlying subject" = function() study(noise(50) * c(5, rep(1, 49)), few),
  "Site as a confounder" = function() {
    data <- data.frame(x = rep(c(0, 1, 0, 1), c(20, 5, 5, 20)), site = gl(2, 25))
    study(noise(50) + noise(2)[data$site, ], data, graphs ~ x + site)
  },
  "Motion, in mean and spread" = function() {
    data <- cbind(few, motion = rexp(50) + few$x)
    study(
      noise(50) * (1 + data$motion / 3) + data$motion %o% c(noise(1)) / 2, data, graphs ~ x + motion
    )
  },
  "Repeated scans" = function() {
    data <- visits(rep(0:1, c(7, 10)))
    study(scans(data) + noise(51), data, graphs ~ group, "id")
  },
  "0/1 connectomes, 10 against 40" = function() study(connectomes(50), few, mean = 0),
  "Lognormal weights, the many noisier" = function() lognormal(few, 1 - few$x / 2),
  "Three levels, the smallest noisier" = function() {
    data <- data.frame(x = factor(rep(1:3, c(8, 14, 28))))
    study(noise(50) * c(2, 1.3, 1)[data$x], data)
  },
  "An interaction, one cell noisier" = function() {
    data <- data.frame(a = rep(0:1, c(16, 34)), b = rep(0:1, 25))
    edges <- noise(50) * (1 + (data$a < data$b)) + as.matrix(data) %*% noise(2)
    study(edges, data, terms(graphs ~ a:b + a + b, keep.order = TRUE))
  },
  "A number with which the spread grows" = function() {
    data <- data.frame(x = rexp(50))
    study(noise(50) * (1 + data$x), data)
  },
  "Within subjects, one visit noisier" = function() {
    data <- visits(1:17)
    study(scans(data) + noise(51) * c(1, 1, 2), data, graphs ~ visit, "id")
  },
  "25 against 25, alike" = function() study(noise(50), data.frame(x = gl(2, 25))),
  "Lognormal weights, the few noisier" = function() lognormal(few, 0.5 + few$x / 2),
  "Lognormal weights, 25 against 25, one group noisier" = function() {
    lognormal(data.frame(x = rep(0:1, 25)), 0.5 + rep(0:1, 25) / 2)
  },
  "6 against 6, twice as noisy" = function() {
    study(noise(12) * rep(1:2, each = 6), data.frame(x = gl(2, 6)))
  },
  "40 against 160, a skewed common part" = function() {
    data <- data.frame(x = rep(1:0, c(40, 160)))
    study((noise(200) + (rexp(200) - 1) / 2) * (1 + data$x / 2), data)
  },
  "Group by visit, some scans missing" = function() {
    data <- visits(rep(0:1, c(8, 16)))[-sample(72, 8), ]
    edges <- scans(data) + noise(3)[data$visit, ] + noise(64) * (2 - data$group)
    study(edges, data, terms(graphs ~ group:visit + group + visit, keep.order = TRUE), "id")
  }
)

# Changes of the mean, in standard deviations of an edge.
signs <- function() sample(c(-1, 1), nrow(ends), TRUE)
path <- ends[, 2] == ends[, 1] + 1 & ends[, 1] <= 15
changes <- list(
  "One edge" = function() 1.2 * (seq_len(nrow(ends)) == 100),
  "15 connected edges" = function() 0.6 * path,
  "The same, of mixed sign" = function() 0.6 * path * signs(),
  "A hub" = function() 0.33 * among(5, FALSE),
  "A block of 8 regions" = function() 0.38 * among(7:14),
  "A module" = function() 0.36 * among(1:10),
  "All edges up" = function() rep(0.19, nrow(ends)),
  "All edges, of mixed sign" = function() 0.13 * signs()
)
other_changes <- list(
  "Three scattered edges" = function() 1 * (seq_len(nrow(ends)) %in% c(7, 200, 400)),
  "A hub, of mixed sign" = function() 0.55 * among(20, FALSE) * signs(),
  "Two modules part" = function() -0.33 * (among(1:10, FALSE) & among(11:20, FALSE)),
  "A clique of 5" = function() 0.7 * among(c(2, 9, 15, 22, 28)),
  "A tenth of the edges" = function() 0.4 * (runif(nrow(ends)) < 0.1),
  "Each region's activity" = function() 0.12 * rowSums(matrix(rnorm(regions)[ends], ncol = 2))
)

# The two promises: what was written against release 0.1.0 runs, and what it stored opens.
record <- readRDS(test_path("released-0.1.0", "record.rds"))
source(test_path("released-0.1.0", "program.R"), local = TRUE)

# Arguments before `...` can be given by position, so they keep their places. The rest keep names.
broken_arguments <- function(released, now) {
  positional <- names(released)[seq_len(match("...", names(released), length(released)))]
  kept <- vapply(names(released), function(name) identical(released[name], now[name]), NA)
  moved <- positional[positional != names(now)[seq_along(positional)]]
  as.character(union(moved, names(released)[!kept]))
}

test_that("every released function keeps its arguments, their order and their defaults", {
  for (name in names(record$arguments)) {
    now <- as.list(formals(get(name, asNamespace("normalign"))))
    expect_equal(broken_arguments(record$arguments[[name]], now), character(), label = name)
  }
  exports <- grep(".", names(record$arguments), fixed = TRUE, invert = TRUE, value = TRUE)
  expect_equal(setdiff(exports, getNamespaceExports("normalign")), character())
})

test_that("a renamed, moved or changed argument is noticed", {
  released <- as.list(formals(function(a, b = 1, ..., c = 2) NULL))
  broken <- function(f) broken_arguments(released, as.list(formals(f)))
  expect_equal(broken(function(a, b = 1, ..., e = 3, c = 2) NULL), character())
  expect_equal(broken(function(a, b = 1, ..., k = 2) NULL), "c")
  expect_equal(broken(function(b = 1, a, ..., c = 2) NULL), c("a", "b"))
  expect_equal(broken(function(a, b = 2, ..., c = 2) NULL), "b")
})

test_that("a released program gives its values, and results with every released part", {
  now <- suppressWarnings(released_program(), classes = "normalign_counts")
  # Simulated embeddings are computed to 1e-5.
  simulated <- names(now$values) == "draws"
  expect_equal(now$values[simulated], record$values[simulated], tolerance = 1e-4)
  expect_equal(now$values[!simulated], record$values[!simulated], tolerance = 1e-6)
  for (name in names(record$results)) {
    expect_equal(class(now$results[[name]]), class(record$results[[name]]))
    expect_equal(setdiff(names(record$results[[name]]), names(now$results[[name]])), character())
  }
})

test_that("saved results print, plot and predict", {
  local_plot_device()
  numbers <- function(lines) unlist(regmatches(lines, gregexpr("[0-9]+\\.?[0-9]*", lines)))
  for (name in names(record$results)) {
    saved <- record$results[[name]]
    printed <- capture.output(print(saved))
    expect_equal(setdiff(numbers(record$printed[[name]]), numbers(printed)), character())
    if (name != "summary") {
      drawn <- plot(saved)
      expect_s3_class(if (inherits(drawn, "ggplot")) drawn else drawn[[1]], "ggplot")
    }
  }
  for (name in names(record$values$methods)) {
    fit <- record$results[[name]]
    expect_equal(
      list(fitted(fit), residuals(fit), predict(fit, diag(3))), record$values$methods[[name]]
    )
  }
})

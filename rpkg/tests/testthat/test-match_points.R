cloud <- function(n, d) matrix(rnorm(n * d), n)
hide <- function(Y, size = 1) size * Y %*% random_orthogonal(ncol(Y)) + 5

test_that("the pose and the pairs are found in any dimension, and end in the robust fit", {
  set.seed(1)
  for (d in c(1, 2, 3, 8)) {
    X <- matrix(rexp(60 * d), 60)
    order <- sample(60)
    Y <- hide(X[order, , drop = FALSE] + 1e-5 * cloud(60, d), 40)
    found <- match_points(X, Y, scale = TRUE, threads = 2)
    expect_equal(order[found$pairs$index2], 1:60)
    expect_false(found$ambiguous)
    fit <- procrustes_fit(X, Y[found$pairs$index2, ], "robust", TRUE, TRUE, TRUE)
    expect_equal(
      found[c("rotation", "scale", "translation")], fit[c("rotation", "scale", "translation")]
    )
    expect_equal(predict(found, Y), fitted(found))
    expect_identical(match_points(X, Y, scale = TRUE, threads = 1), found)
  }
  local_plot_device()
  expect_equal(nrow(plot(found)$data), 120)
})

test_that("points outside the overlap stay unpaired", {
  set.seed(2)
  all <- cloud(150, 3)
  all <- all[order(all[, 1]), ]
  found <- match_points(all[1:115, ], hide(all[41:150, ] + 0.002 * cloud(110, 3)), threads = 2)
  expect_equal(found$pairs[1:2], data.frame(index1 = 41:115, index2 = 1:75))
})

test_that("a symmetry and unrelated sets are ambiguous, and seeds settle the first", {
  set.seed(3)
  polygon <- cbind(cospi(1:10 / 5), sinpi(1:10 / 5))
  Y <- hide(polygon)
  expect_warning(found <- match_points(polygon, Y, threads = 2), "distinct pose fits about as well")
  expect_output(print(found), "`seeds`")
  seeded <- expect_silent(match_points(polygon, Y, seeds = cbind(c(1, 4), c(1, 4)), threads = 2))
  expect_equal(seeded$pairs$index2, 1:10)
  expect_warning(match_points(cloud(80, 3), cloud(90, 3), threads = 2), "no better than unrelated")
  expect_error(match_points(polygon, Y[1:2, ]), "`Y` has 2 points")
  expect_error(match_points(polygon, 0 * Y), "points of `Y` coincide")
  expect_error(procrustes_fit(polygon, Y[-1, ]), "use match_points")
})

test_that("a misspelt, missing or spare name is an error on either side", {
  args <- list(x = diag(2), y = diag(2), d = 2, global = TRUE)
  expect_equal(run_java("statistics", args)$values, rep(0, 5))
  expect_error(run_java("statistics", args[-4]), "given no `global`")
  expect_error(run_java("statistics", c(args, globe = 1)), "no use for \\[globe")
  expect_error(run_java("statistics", c(args, list(z = double(5000)))), "no use for \\[z")
  expect_error(run_java("statistic", args), "no call `statistic`")
  expect_error(run_java("statistics", args)$value, "returned no `value`")
})

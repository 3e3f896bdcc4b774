library(testthat)
library(normalign)

test_check("normalign")

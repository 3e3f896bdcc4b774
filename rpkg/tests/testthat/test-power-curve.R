test_that("a curve is the mean of its instances, with the paper's bands", {
  curve <- small_curve(alternative_salt_pepper())
  instances <- attr(curve, "instances")
  expect_named(curve, c("t", "statistic", "power", "lower", "upper"))
  expect_equal(curve$power[curve$t == 0], rep(0.05, 5))
  row <- curve[curve$t == 1 & curve$statistic == "T_R", ]
  own <- instances["1", "T_R", ]
  expect_equal(c(row$power, row$upper), mean(own) + c(0, 1.96 * sd(own) / sqrt(3)))
  expect_output(print(curve), "3 instances of 10 pairs")
  expect_output(print(curve[1:2, ]), "lower")
  local_plot_device()
  expect_equal(plot(curve)$data$power, curve$power)
  paths <- write_power_curve(curve, withr::local_tempfile(), 5)
  expect_equal(basename(paths), sprintf("fig5curve_%s.csv", c("F", "SS", "RR", "SF", "RF")))
  written <- unlist(read.csv(paths[3])[3, ])
  expect_equal(written, c(t = 1, l = row$lower, c = row$power, u = row$upper))
})

test_that("shared or not, no change rejects at the level and a large one always", {
  alternatives <- list(none = function(X) function(t) X, large = function(X) function(t) X + t)
  for (share in c(FALSE, TRUE)) {
    curves <- small_curve(alternatives, n_mc = 12, n_boot = 101, share = share, threads = 2)
    expect_equal(curves$large$power[curves$large$t == 1], rep(1, 5))
    # The critical value is the sixth largest of 101, so the rate's mean is 6 / 102, and its sd
    # over 12 instances is under 0.01. A false alarm is rarer than once in 10^4.
    expect_lt(abs(mean(attr(curves$none, "instances")[-1, "T_F", ]) - 6 / 102), 0.045)
  }
})

test_that("set.seed() fixes a curve, and the user's generator survives it", {
  kinds <- RNGkind()
  run <- function(threads) withr::with_seed(1, small_curve(seed = NULL, threads = threads))
  expect_identical(run(1), run(2))
  expect_identical(RNGkind(), kinds)
  expect_match(
    paste(capture.output(invisible(small_curve(progress = TRUE)), type = "message"), collapse = ""),
    "33%"
  )
})

test_that("a checkpoint resumes, extends and shrinks to the unbroken result", {
  dir <- withr::local_tempfile()
  small_curve(n_mc = 2, checkpoint = dir)
  written <- file.mtime(list.files(dir, full.names = TRUE))
  expect_identical(small_curve(n_mc = 4, checkpoint = dir), small_curve(n_mc = 4))
  expect_identical(file.mtime(list.files(dir, full.names = TRUE))[1:2], written)
  expect_identical(small_curve(n_mc = 1, checkpoint = dir), small_curve(n_mc = 1))
})

test_that("another run's checkpoint is refused by name and left whole", {
  dir <- withr::local_tempfile()
  small_curve(alternative_rank_one(0), checkpoint = dir)
  before <- tools::md5sum(list.files(dir, full.names = TRUE))
  resume <- function(theta = 0, ...) small_curve(alternative_rank_one(theta), checkpoint = dir, ...)
  expect_error(resume(seed = 2), "`seed` = 1, not 2")
  expect_error(resume(n_boot = 11), "`n_boot` = 10, not 11")
  expect_error(resume(share = TRUE), "`share`")
  expect_error(resume(0.01), "another `alternative`")
  expect_identical(tools::md5sum(list.files(dir, full.names = TRUE)), before)
})

test_that("damaged instances are recomputed, and newer formats refused", {
  dir <- withr::local_tempfile()
  whole <- small_curve(checkpoint = dir)
  paths <- list.files(dir, full.names = TRUE)
  writeBin(readBin(paths[1], "raw", 100), paths[1])
  stored <- readRDS(paths[2])
  stored$payload[200] <- xor(stored$payload[200], as.raw(1))
  saveRDS(stored, paths[2])
  expect_warning(again <- small_curve(checkpoint = dir), "instance-000001.rds, instance-000002.rds")
  expect_identical(again, whole)
  saveRDS(modifyList(readRDS(paths[3]), list(version = 99L)), paths[3])
  expect_error(small_curve(checkpoint = dir), "newer normalign")
})

test_that("the same call resumes with the default seed, and from a read-only disk", {
  dir <- withr::local_tempfile()
  first <- small_curve(seed = NULL, checkpoint = dir)
  local_replacement("is_writable", function(path) FALSE)
  expect_identical(small_curve(seed = NULL, checkpoint = dir), first)
  expect_error(small_curve(n_mc = 4, seed = NULL, checkpoint = dir), "must be writable")
})

test_that("a full disk is reported at once, and costs no result and no good file", {
  dir <- withr::local_tempfile()
  whole <- small_curve()
  paths <- write_power_curve(whole, withr::local_tempfile(), 1)
  before <- tools::md5sum(paths)
  room <- function() FALSE
  local_replacement("write_bytes", function(bytes, path) writeBin(bytes[room()], path))
  expect_warning(curve <- small_curve(checkpoint = dir), class = "normalign_write")
  expect_identical(curve, whole)
  expect_length(list.files(dir), 0)
  withCallingHandlers(small_curve(checkpoint = dir), normalign_write = function(w) {
    room <<- function() TRUE
    invokeRestart("muffleWarning")
  })
  expect_length(list.files(dir), 3)
  writes <- 0
  room <- function() (writes <<- writes + 1) < 3
  other <- small_curve(seed = 2)
  expect_error(write_power_curve(other, dirname(paths[1]), 1), class = "normalign_write")
  expect_identical(tools::md5sum(list.files(dirname(paths[1]), full.names = TRUE))[paths], before)
})

test_that("of two runs on one empty folder, the first to save keeps it", {
  dir <- withr::local_tempfile()
  overtaken <- function(X) {
    small_curve(seed = 2, checkpoint = dir)
    alternative_diffuse()(X)
  }
  expect_error(small_curve(overtaken, checkpoint = dir), class = "normalign_checkpoint")
  expect_identical(small_curve(seed = NULL, checkpoint = dir), small_curve(seed = 2))
})

test_that("the user's progress handlers hear of a run that shows no bar", {
  withr::local_options(progressr.handlers = list(progressr::handler_txtprogressbar))
  shown <- capture.output(invisible(small_curve(progress = FALSE)), type = "message")
  expect_match(paste(shown, collapse = ""), "33%")
})

test_that("a stored checkpoint of format 1 still opens", {
  dir <- withr::local_tempdir()
  file.copy(test_path("checkpoint-1", "instance-000001.rds"), dir)
  stored <- unserialize(readRDS(file.path(dir, "instance-000001.rds"))$payload)
  expect_silent(curve <- small_curve(n_mc = 1, checkpoint = dir))
  expect_identical(curve$power, as.vector(stored$power))
})

test_that("bad input is refused with its name and cause", {
  expect_refusals({
    power_curve("diffuse")
    power_curve(alternative_diffuse)
    power_curve(function(X) X)
    power_curve(function(X) function(t) X[-1, ])
    power_curve(alternative_diffuse(), t = c(0, 2))
    power_curve(alternative_diffuse(), level = 5)
    write_power_curve(1, "figures", 1)
  })
  expect_error(small_curve(checkpoint = test_path("helper.R")), "must be a folder")
})

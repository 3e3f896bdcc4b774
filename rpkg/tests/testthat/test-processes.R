test_that("a cluster and a batch scheduler give the same curve, with your own alternative", {
  skip_without_processes()
  skip_if_not_installed("future.batchtools")
  withr::local_dir(withr::local_tempdir())
  withr::defer(future::plan("sequential"))
  withr::defer(rm("size", "shift", envir = globalenv()))
  own <- evalq(envir = globalenv(), {
    size <- 0.1
    shift <- function(X) size * rnorm(length(X))
    function(X) {
      change <- shift(X)
      function(t) X + t * change
    }
  })
  expected <- small_curve(own, n_mc = 2)
  future::plan("multisession", workers = 2)
  expect_equal(future::value(future::future(parallelly::availableCores()))[[1]], 1)
  expect_identical(small_curve(own, n_mc = 2, threads = NULL), expected)
  expect_error(small_curve(function(X) stop("my mistake")), "my mistake")
  future::plan(future.batchtools::batchtools_local)
  expect_identical(suppressMessages(small_curve(own, n_mc = 2)), expected)
  future::plan("multicore", workers = 2)
  expect_error(small_curve(), class = "normalign_fork")
})

test_that("a lost worker loses no finished instance", {
  skip_without_processes()
  withr::defer(future::plan("sequential"))
  fatal <- with_stream(instance_streams(1, 3)[[3]], sbm_positions(60, 3))
  main <- Sys.getpid()
  doomed <- function(X) {
    if (identical(X, fatal) && Sys.getpid() != main) tools::pskill(Sys.getpid(), tools::SIGKILL)
    normalign::alternative_diffuse()(X)
  }
  future::plan("multisession", workers = 2)
  error <- expect_error(small_curve(doomed), "2 of 3 instances", class = "normalign_lost_worker")
  try(future::plan("sequential"), silent = TRUE)
  future::plan("sequential")
  dir <- sub(".*checkpoint = \"([^\"]*)\".*", "\\1", conditionMessage(error))
  withr::defer(unlink(dir, recursive = TRUE))
  expect_length(list.files(dir), 2)
  expect_identical(small_curve(doomed, checkpoint = dir), small_curve())
})

test_that("a killed run resumes to the unbroken result", {
  skip_without_processes()
  dir <- withr::local_tempfile()
  run <- function(dir, stall = FALSE) {
    alternative <- function(X) {
      if (stall && length(list.files(dir, "^instance")) == 2) Sys.sleep(600)
      normalign::alternative_diffuse()(X)
    }
    normalign::power_curve(
      alternative,
      n = 60, n_mc = 4, n_boot = 10, t = 0:1, seed = 1, checkpoint = dir, threads = 2
    )
  }
  process <- callr::r_bg(run, list(dir, TRUE))
  expect_true(wait_until(function() length(list.files(dir, "^instance")) == 2))
  process$kill()
  expect_identical(run(dir), run(NULL))
})

test_that("Ctrl-C stops a long call and leaves R usable", {
  skip_without_processes()
  ready <- withr::local_tempfile()
  process <- callr::r_bg(args = list(ready), function(ready) {
    X <- normalign::sbm_positions(1000, 3)
    normalign::sample_rdpg(X)
    stopped <- tryCatch(
      {
        file.create(ready)
        normalign::bootstrap_statistics(X, n_boot = 1e6, threads = 2)
      },
      interrupt = function(e) TRUE
    )
    list(stopped, dim(normalign::bootstrap_statistics(X, n_boot = 2, threads = 1)))
  })
  withr::defer(process$kill())
  expect_true(wait_until(function() file.exists(ready)))
  Sys.sleep(0.5)
  process$interrupt()
  process$wait(60000)
  expect_equal(process$get_result(), list(TRUE, c(2, 5)))
})

test_that("a full heap says how to raise it, and leaves R usable", {
  skip_without_processes()
  messages <- callr::r(function() {
    options(java.parameters = "-Xmx48m")
    failure <- function(code) tryCatch(code, normalign_memory = conditionMessage)
    list(
      failure(normalign::sample_rdpg(matrix(0.9, 20000))),
      failure(normalign::sample_rdpg(matrix(0, 1e7))),
      failure(normalign::bootstrap_statistics(matrix(0.9, 20000))),
      sum(normalign::sample_rdpg(matrix(1, 3)))
    )
  })
  expect_match(unlist(messages[1:3]), "needs about [0-9]+ MB.*java.parameters")
  expect_equal(messages[[4]], 6)
})

test_that("a fork is refused with advice", {
  skip_without_processes()
  messages <- callr::r(timeout = 120, function() {
    draw <- function(k) tryCatch(normalign::sample_rdpg(diag(2)), normalign_fork = conditionMessage)
    rJava::.jinit()
    after_another_package <- parallel::mclapply(1:2, draw, mc.cores = 2)
    draw()
    c(after_another_package, parallel::mclapply(1:2, draw, mc.cores = 2))
  })
  expect_equal(grepl("makePSOCKcluster", messages), rep(TRUE, 4))
})

test_that("an old or missing Java says what to install", {
  expect_error(check_java_version("1.8"), "Java 1.8, which is too old. Install Java 17")
  expect_error(check_java_version("11"), class = "normalign_java")
  skip_without_processes()
  # An rJava that cannot load stands for a machine whose Java has gone.
  library <- withr::local_tempdir()
  file.copy(system.file(package = "rJava"), library, recursive = TRUE)
  unlink(file.path(library, "rJava", "libs"), recursive = TRUE)
  message <- callr::r(libpath = c(library, .libPaths()), function() {
    tryCatch(normalign::sample_rdpg(diag(2)), normalign_java = conditionMessage)
  })
  expect_match(message, "Java could not be started.*javareconf")
})

test_that("a loop in the paper's style runs on a PSOCK cluster", {
  skip_without_processes()
  skip_if_not_installed("doParallel")
  skip_if_not_installed("irlba")
  cluster <- parallel::makePSOCKcluster(2)
  withr::defer(parallel::stopCluster(cluster))
  withr::defer(foreach::registerDoSEQ())
  doParallel::registerDoParallel(cluster)
  P <- tcrossprod(two_blocks(200))
  loop <- foreach::foreach(k = 1:4, .combine = rbind, .packages = c("irlba", "normalign"))
  found <- foreach::`%dopar%`(loop, {
    embeddings <- replicate(2, simplify = FALSE, {
      upper <- upper.tri(P) & matrix(runif(length(P)), nrow(P)) < P
      with(irlba(upper + t(upper), 2), u %*% diag(sqrt(d)))
    })
    A <- t(embeddings[[1]])
    B <- t(embeddings[[2]])
    p0 <- with(svd(A %*% t(B)), u %*% t(v))
    c(norm(A - spectral_procrustes(A, B, p0) %*% B, "2"), norm(A - p0 %*% B, "2"))
  })
  expect_true(all(found[, 1] <= found[, 2] + 1e-12 & found[, 1] > 0.9 * found[, 2]))
})

# Runs instances under the user's future plan, and hands each to `finish` as soon as it is done.

run_instances <- function(todo, alternatives, settings, streams, threads, finish) {
  plan <- future::plan()
  if (inherits(plan, "multicore")) {
    fail(
      "Java cannot run in the forked processes of plan(multicore). ",
      "Use future::plan(\"multisession\"), or `threads`.",
      class = "normalign_fork"
    )
  }
  if (inherits(plan, "sequential")) {
    for (i in todo) finish(i, run_instance(alternatives, settings, streams[[i]], threads))
    return(NULL)
  }
  run_on_workers(todo, finish, function(i) {
    submit_instance(alternatives, settings, streams[[i]], threads)
  })
}

submit_instance <- function(alternatives, settings, stream, threads) {
  java_parameters <- getOption("java.parameters")
  # Variables that an alternative takes from the user's workspace must travel with it.
  needs <- future::getGlobalsAndPackages(
    as.call(lapply(c("list", paste0(".alternative", seq_along(alternatives))), as.name)),
    envir = list2env(
      stats::setNames(alternatives, paste0(".alternative", seq_along(alternatives))),
      parent = globalenv()
    )
  )
  future::future(
    bquote(
      utils::getFromNamespace("run_on_worker", "normalign")(
        .(alternatives), .(settings), .(stream), .(threads), .(java_parameters)
      )
    ),
    substitute = FALSE, globals = needs$globals, packages = needs$packages, seed = stream
  )
}

run_on_worker <- function(alternatives, settings, stream, threads, java_parameters) {
  if (in_fork()) {
    fail("Java cannot run on a forked cluster. Use a PSOCK cluster.", class = "normalign_fork")
  }
  if (!is.null(java_parameters)) options(java.parameters = java_parameters)
  run_instance(alternatives, settings, stream, threads)
}

# Returns NULL, or the first error. After one it submits no more, but collects all that is running.
run_on_workers <- function(todo, finish, submit) {
  running <- list()
  failure <- NULL
  attempt <- function(code) {
    tryCatch(code, error = function(e) {
      if (is.null(failure)) failure <<- e
      todo <<- integer()
      NULL
    })
  }
  workers <- future::nbrOfWorkers()
  while (length(running) + length(todo) > 0) {
    if (length(todo) > 0 && length(running) < workers) {
      running[[as.character(todo[1])]] <- attempt(submit(todo[1]))
      todo <- todo[-1]
    } else {
      Sys.sleep(0.05)
    }
    for (key in names(running)) {
      if (!isFALSE(attempt(future::resolved(running[[key]])))) {
        instance <- attempt(future::value(running[[key]]))
        if (!is.null(instance)) finish(as.integer(key), instance)
        running[[key]] <- NULL
      }
    }
  }
  failure
}

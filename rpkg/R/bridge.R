# The one route to the Java core: converters, and a polling loop that keeps Ctrl-C live.

# Marks a vector to cross as an array, even at length 1.
java_array <- function(x) structure(list(x), class = "java_array")

# Runs a method of Bridge and returns its results as a list. `answer` serves the job's questions.
run_java <- function(method, ..., answer = NULL) {
  args <- list(...)
  start_jvm()
  job <- start_job(method, args)
  on.exit(rJava::.jcall(job, "V", "close"))
  repeat {
    state <- c("running", "done", "failed", "asking")[rJava::.jcall(job, "I", "await", 100L) + 1]
    if (state == "running") {
      Sys.sleep(0)
    } else if (state == "asking") {
      rJava::.jcall(job, "V", "answer", answer(rJava::.jcall(job, "[D", "doubles", "question")))
    } else {
      break
    }
  }
  results <- read_results(job)
  if (state == "done") {
    results
  } else if (!is.null(results$needed_bytes)) {
    fail_for_memory(results$needed_bytes)
  } else {
    fail("The computation failed: ", results$message)
  }
}

start_job <- function(method, args) {
  is_array <- vapply(args, inherits, logical(1), "java_array")
  bytes <- sum(vapply(args[is_array], function(x) {
    length(x[[1]]) * if (is.double(x[[1]])) 8 else 4
  }, numeric(1)))
  if (bytes > 0.6 * jvm$heap) {
    fail_for_memory(2 * bytes)
  }
  tryCatch(
    {
      # A bare vector's copy is released with the call. One from .jarray() waits for R's collector.
      args[is_array] <- lapply(args[is_array], function(x) {
        if (length(x[[1]]) == 1) rJava::.jarray(x[[1]]) else x[[1]]
      })
      do.call(rJava::.jcall, c(bridge_class, "Lorg/normalign/internal/bridge/Job;", method, args))
    },
    error = function(e) {
      pending <- rJava::.jgetEx(clear = TRUE)
      no_room <- !is.null(pending) || grepl("OutOfMemory|nable to create", conditionMessage(e))
      if (no_room) fail_for_memory() else stop(e)
    }
  )
}

read_results <- function(job) {
  contents <- matrix(rJava::.jcall(job, "[Ljava/lang/String;", "contents"), nrow = 2)
  getters <- c("[D" = "doubles", "[I" = "integers", "Ljava/lang/String;" = "text")
  Map(
    function(name, type) rJava::.jcall(job, type, getters[[type]], name),
    contents[1, ], contents[2, ]
  )
}

# 52 bits from R's stream, so that set.seed() governs Java's draws.
draw_java_seed <- function() sum(floor(stats::runif(2) * 2^26) * c(2^26, 1))

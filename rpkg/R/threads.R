# The threads for eigenvectors, which many steps of one call need.

allowed <- new.env(parent = emptyenv())

# Holds until the caller returns.
local_threads <- function(threads, caller = parent.frame()) {
  if (!is.null(threads)) {
    restore <- call("assign", "threads", allowed$threads, allowed)
    allowed$threads <- check_threads(threads)
    do.call(on.exit, list(restore, add = TRUE), envir = caller)
  }
}

# Counting the cores takes longer than embedding a small network.
eigen_threads <- function(A) if (nrow(A) < 2000) 1L else check_threads(allowed$threads)

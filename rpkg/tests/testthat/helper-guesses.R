# Expects exactly one condition, of this guess, and silence once `...` is given. Returns the value.
told <- function(call, kind, ...) {
  call <- substitute(call)
  env <- parent.frame()
  seen <- list()
  value <- withCallingHandlers(reading_only(eval(call, env)), condition = function(condition) {
    if (inherits(condition, c("warning", "message"))) {
      seen <<- c(seen, list(condition))
      tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
    }
  })
  expect_equal(vapply(seen, function(x) class(x)[1], ""), paste0("normalign_", kind))
  if (...length() > 0) {
    expect_match(conditionMessage(seen[[1]]), paste0("`", ...names()[1]), fixed = TRUE)
    quietly(eval(as.call(c(as.list(call), list(...))), env))
  }
  invisible(value)
}
quietly <- function(code) expect_silent(reading_only(code))

# What is said of a fit's options is no guess about its input.
reading_only <- function(code) suppressMessages(code, classes = "normalign_defaults")

csv <- function(...) read.csv(text = paste(c(...), collapse = "\n"))

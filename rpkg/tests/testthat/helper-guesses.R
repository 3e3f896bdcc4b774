# Expects exactly one condition, of this guess, and silence once `...` is given. Returns the value.
told <- function(call, kind, ...) {
  call <- substitute(call)
  seen <- list()
  value <- withCallingHandlers(eval(call, parent.frame()), condition = function(condition) {
    if (inherits(condition, c("warning", "message"))) {
      seen <<- c(seen, list(condition))
      tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
    }
  })
  expect_equal(vapply(seen, function(x) class(x)[1], ""), paste0("normalign_", kind))
  if (...length() > 0) {
    expect_match(conditionMessage(seen[[1]]), paste0("`", ...names()[1]), fixed = TRUE)
    expect_silent(eval(as.call(c(as.list(call), list(...))), parent.frame()))
  }
  invisible(value)
}
quietly <- function(code) expect_silent(code)
csv <- function(...) read.csv(text = paste(c(...), collapse = "\n"))

# Errors and warnings that name the call the user made.

user_call <- function() {
  package <- topenv()
  for (frame in seq_len(sys.nframe())) {
    if (identical(topenv(environment(sys.function(frame))), package)) {
      return(sys.call(frame))
    }
  }
  NULL
}

fail <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "normalign_error"), call = user_call()))
}

caution <- function(..., class = NULL) {
  warning(warningCondition(paste0(...), class = c(class, "normalign_warning"), call = user_call()))
}

inform <- function(..., class = NULL) {
  class <- c(class, "normalign_message", "message", "condition")
  message(structure(list(message = paste0(..., "\n"), call = user_call()), class = class))
}

# The first few values, for a message.
some_of <- function(values, most = 5) {
  shown <- paste(utils::head(values, most), collapse = ", ")
  if (length(values) > most) paste0(shown, " and ", length(values) - most, " more") else shown
}

quoted <- function(values) toString(dQuote(values, FALSE))

describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.matrix(x)) {
    paste0("a ", nrow(x), " x ", ncol(x), " ", mode(x), " matrix")
  } else if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    deparse(unname(x))
  } else {
    paste0("an object of class ", class(x)[1], " and length ", length(x))
  }
}

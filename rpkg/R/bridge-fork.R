# A forked child cannot use the Java of its parent, so it hands its calls to a new R process,
# through two named pipes. They are open here only during a call: future warns of connections left
# open.

# The idle servers, by the process id of their fork.
servers <- new.env(parent = emptyenv())

send <- function(message, connection) {
  writeBin(serialize(message, NULL, xdr = FALSE), connection)
  flush(connection)
}

start_server <- function() {
  paths <- tempfile(paste0("normalign-", Sys.getpid(), c("-in", "-out")), tempdir(check = TRUE))
  for (path in paths) close(fifo(path, "w+"))
  libraries <- c(dirname(getNamespaceInfo("normalign", "path")), .libPaths())
  # The shell opens the pipes, so that they close however the server ends, and nothing hangs.
  pid <- system(intern = TRUE, paste0(
    "exec 4<>", shQuote(paths[1]), " 3<>", shQuote(paths[2]), "; env ",
    paste(collapse = " ", shQuote(c(
      paste0("TMPDIR=", tempdir()), "R_TESTS=", paste0("R_LIBS=", paste(libraries, collapse = ":")),
      file.path(R.home("bin"), "Rscript"), "--vanilla", "-e",
      sprintf(
        "utils::getFromNamespace('serve_fork', 'normalign')(%d, %d)", Sys.getpid(), heap_sharers()
      ),
      sprintf("java=%s", chosen_parameters())
    ))),
    " <&4 >/dev/null & echo $!"
  ))
  list(pid = as.integer(pid), paths = paths)
}

# Opening one end of a pipe waits for the other, which a dead server would never open.
open_pipe <- function(path, mode) {
  both_ends <- fifo(path, "w+")
  on.exit(close(both_ends))
  file(path, mode, raw = TRUE)
}

run_in_server <- function(call, args, answer, tick) {
  key <- as.character(Sys.getpid())
  # Taken while in use, so that a user's norm which calls normalign gets a server of its own.
  server <- if (length(servers[[key]]) > 0) servers[[key]][[1]] else start_server()
  servers[[key]] <- servers[[key]][-1]
  requests <- open_pipe(server$paths[1], "wb")
  replies <- open_pipe(server$paths[2], "rb")
  reply <- NULL
  on.exit({
    if (isTRUE(reply$kind %in% c("value", "error"))) {
      servers[[key]] <- c(servers[[key]], list(server))
    } else {
      tools::pskill(server$pid, tools::SIGKILL)
    }
    for (pipe in list(requests, replies)) try(suppressWarnings(close(pipe)), silent = TRUE)
  })
  ended <- function(e) {
    fail("The R process that runs Java for this fork has ended.", class = "normalign_java")
  }
  tryCatch(send(list(call = call, args = args), requests), error = ended)
  repeat {
    reply <- tryCatch(unserialize(replies), error = ended)
    switch(reply$kind,
      value = return(reply$content),
      error = fail(conditionMessage(reply$content), class = utils::head(class(reply$content), -3)),
      question = send(answer(reply$content), requests),
      tick = if (!is.null(tick)) tick(reply$content)
    )
  }
}

# Java ends this process when the fork ends.
serve_fork <- function(fork, sharers, parameters = commandArgs(trailingOnly = TRUE)) {
  requests <- file("stdin", "rb")
  replies <- file("/dev/fd/3", "wb", raw = TRUE)
  reply <- function(kind, content) send(list(kind = kind, content = content), replies)
  ask <- function(question) {
    reply("question", question)
    unserialize(requests)
  }
  if (length(parameters) > 0) options(java.parameters = sub("^java=", "", parameters))
  jvm$sharers <- sharers
  run_java("watch", list(fork = fork))
  repeat {
    request <- unserialize(requests)
    found <- tryCatch(
      run_java(request$call, request$args, ask, function(steps) reply("tick", steps)),
      normalign_error = function(e) replace(e, "call", list(NULL))
    )
    reply(if (inherits(found, "error")) "error" else "value", found)
  }
}

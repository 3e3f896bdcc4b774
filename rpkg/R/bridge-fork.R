# A forked child cannot use the Java of its parent, so it hands its calls to a new R process.
# Requests go down that process's standard input, and replies come back through a named pipe.

# By process id. A fork of a fork must not close the connections that it inherits.
servers <- new.env(parent = emptyenv())

send <- function(message, connection) {
  writeBin(serialize(message, NULL, xdr = FALSE), connection)
  flush(connection)
}

start_server <- function() {
  path <- tempfile(paste0("normalign-", Sys.getpid(), "-"), tempdir(check = TRUE))
  close(fifo(path, "w+"))
  on.exit(unlink(path))
  libraries <- c(dirname(getNamespaceInfo("normalign", "path")), .libPaths())
  # The shell opens the pipe, so that a server which fails to start closes it, and nothing hangs.
  requests <- pipe(open = "wb", paste(
    "exec 3>", shQuote(path), "; exec env", shQuote(paste0("TMPDIR=", tempdir())), "R_TESTS=",
    shQuote(paste0("R_LIBS=", paste(libraries, collapse = ":"))),
    shQuote(file.path(R.home("bin"), "Rscript")), "--vanilla -e",
    shQuote("utils::getFromNamespace('serve_fork', 'normalign')()")
  ))
  server <- list(requests = requests, replies = file(path, "rb", raw = TRUE))
  send(list(fork = Sys.getpid(), parameters = chosen_parameters(), sharers = heap_sharers()), requests)
  server
}

run_in_server <- function(call, args, answer, tick) {
  key <- as.character(Sys.getpid())
  # Taken while in use, so that a user's norm which calls normalign gets a server of its own.
  server <- if (length(servers[[key]]) > 0) servers[[key]][[1]] else start_server()
  servers[[key]] <- servers[[key]][-1]
  reply <- NULL
  on.exit(if (isTRUE(reply$kind %in% c("value", "error"))) {
    servers[[key]] <- c(servers[[key]], list(server))
  } else {
    for (connection in rev(server)) try(suppressWarnings(close(connection)), silent = TRUE)
  })
  send(list(call = call, args = args), server$requests)
  repeat {
    reply <- tryCatch(unserialize(server$replies), error = function(e) {
      fail("The R process that runs Java for this fork has ended.", class = "normalign_java")
    })
    switch(reply$kind,
      value = return(reply$content),
      error = fail(conditionMessage(reply$content), class = utils::head(class(reply$content), -3)),
      question = send(answer(reply$content), server$requests),
      tick = if (!is.null(tick)) tick(reply$content)
    )
  }
}

serve_fork <- function() {
  requests <- file("stdin", "rb")
  replies <- file("/dev/fd/3", "wb", raw = TRUE)
  reply <- function(kind, content) send(list(kind = kind, content = content), replies)
  ask <- function(question) {
    reply("question", question)
    unserialize(requests)
  }
  # The end of either pipe is the signal to stop.
  try(silent = TRUE, {
    setup <- unserialize(requests)
    options(java.parameters = setup$parameters)
    jvm$sharers <- setup$sharers
    run_java("watch", list(fork = setup$fork))
    repeat {
      request <- unserialize(requests)
      found <- tryCatch(
        run_java(request$call, request$args, ask, function(steps) reply("tick", steps)),
        normalign_error = function(e) replace(e, "call", list(NULL))
      )
      reply(if (inherits(found, "error")) "error" else "value", found)
    }
  })
  invisible()
}

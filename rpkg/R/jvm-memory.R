# The size of Java's heap, and refusals of what cannot fit.

# The user's own options, without the small heap that rJava sets when it loads.
chosen_parameters <- function() {
  chosen <- getOption("java.parameters")
  if (isNamespaceLoaded("rJava")) {
    default <- if (utils::packageVersion("rJava") < "1.0.13") "-Xmx512m" else "-Xmx1g"
    if (identical(chosen, default) && !identical(chosen, jvm$chosen)) chosen <- NULL
  }
  chosen
}

.onLoad <- function(...) {
  if (!isNamespaceLoaded("rJava")) jvm$chosen <- getOption("java.parameters")
}

java_parameters <- function() {
  chosen <- jvm$chosen <- check_java_parameters(chosen_parameters())
  # The BLAS binding unpacks a file, and R ends without letting Java remove it.
  if (!any(grepl("java.io.tmpdir", chosen))) {
    chosen <- c(chosen, paste0("-Djava.io.tmpdir=", tempdir()))
  }
  # From Java 24, loading that binding would otherwise print a warning.
  chosen <- c("--enable-native-access=ALL-UNNAMED", chosen)
  if (offers_huge_pages()) chosen <- c("-XX:+UseTransparentHugePages", chosen)
  everywhere <- c(chosen, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")))
  if (any(grepl("-Xmx|MaxRAM|MaxHeapSize", everywhere))) {
    return(chosen)
  }
  # Java takes this share of a container's limit, where there is one.
  share <- sprintf("-XX:MaxRAMPercentage=%d", as.integer(max(2, 60 / heap_sharers())))
  # Otherwise garbage would spread over most of so large a heap before it was collected.
  c(chosen, share, if (!any(grepl("-Xmn|NewSize", everywhere))) "-XX:MaxNewSize=96m")
}

# Without them, first touching a large array takes longer than filling it. Java warns if it asks for
# them where they are switched off.
offers_huge_pages <- function() {
  setting <- "/sys/kernel/mm/transparent_hugepage/enabled"
  file.exists(setting) && any(grepl("[madvise]", readLines(setting), fixed = TRUE))
}

# A worker that was not told how many there are assumes a few.
heap_sharers <- function() {
  if (!is.null(jvm$sharers)) {
    return(jvm$sharers)
  }
  worker <- parallelly::isForkedChild() || any(grepl("RSOCK|MASTER=", commandArgs()))
  if (worker) min(4, max(2, parallel::detectCores(), na.rm = TRUE)) else 1
}

# Java ends or hangs the whole of R on an option that it cannot read.
check_java_parameters <- function(chosen) {
  sizes <- grep("^\\s*-?X(mx|ms|mn|ss)", chosen, value = TRUE, ignore.case = TRUE)
  wrong <- sizes[!grepl("^-X(mx|ms|mn|ss)([1-9][0-9]*[kKmMgGtT]|[1-9][0-9]{5,})$", sizes)]
  reason <- if (length(wrong) > 0) {
    paste0("\"", wrong[1], "\" is malformed")
  } else {
    java_objection(grep("^-X", chosen, value = TRUE))
  }
  if (!is.null(reason)) {
    fail(
      "Java cannot start with options(java.parameters): ", reason,
      ". Write one option a string, such as \"-Xmx4g\", or set it to NULL.",
      class = "normalign_java"
    )
  }
  chosen
}

java_objection <- function(options) {
  java <- file.path(Sys.getenv("JAVA_HOME"), "bin", "java")
  if (!nzchar(Sys.getenv("JAVA_HOME")) || !file.exists(java)) {
    # This may be another Java than R's, so it judges only what all Javas share.
    java <- Sys.which("java")
    options <- grep("^-X(mx|ms|mn|ss)", options, value = TRUE)
  }
  if (length(options) == 0 || !nzchar(java)) {
    return(NULL)
  }
  said <- suppressWarnings(system2(java, c(shQuote(options), "-version"), TRUE, TRUE, timeout = 20))
  if (identical(attr(said, "status"), 1L)) paste(utils::head(said, 2), collapse = " ")
}

machine_memory <- function() run_java("memory", list())$bytes

in_units <- function(bytes) {
  if (bytes < 2^32) {
    paste(round(bytes / 2^20), "MB")
  } else {
    paste(format(signif(bytes / 2^30, 3)), "GB")
  }
}

# Before R tries: a failed allocation can take minutes, or end R.
check_fits <- function(bytes, what) {
  if (bytes > 2^30 && bytes > machine_memory()) {
    fail(
      what, " needs about ", in_units(bytes), " of memory, and this computer has ",
      in_units(machine_memory()), ". Make the problem smaller.",
      class = "normalign_memory"
    )
  }
}

fail_for_memory <- function(needed_bytes = NaN) {
  known <- !is.na(needed_bytes)
  if (known) check_fits(needed_bytes, "This")
  wanted <- min(if (known) 1.25 * needed_bytes else 4 * jvm$heap, machine_memory())
  fail(
    "Java's heap is limited to ", in_units(jvm$heap), ", and this needs ",
    if (known) paste("about", in_units(needed_bytes)) else "more",
    ". Restart R and run options(java.parameters = \"-Xmx", ceiling(wanted / 2^30),
    "g\") before anything uses Java.",
    class = "normalign_memory"
  )
}

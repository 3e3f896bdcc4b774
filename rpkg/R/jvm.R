# Starts Java on first use. rJava itself is loaded only then, so that its failures can be explained.

jvm <- new.env(parent = emptyenv())
bridge_class <- "org/normalign/internal/bridge/Bridge"

java_advice <- paste(
  "Install Java 17 or newer (Debian: apt-get install default-jre-headless), point JAVA_HOME at it,",
  "run `R CMD javareconf` on Linux or macOS, and restart R."
)

start_jvm <- function() {
  if (identical(jvm$pid, Sys.getpid())) {
    return(invisible())
  }
  if (!is.null(jvm$pid) || (in_fork() && rjava_is_running())) {
    fail(
      "normalign cannot run in a forked process (mclapply, a fork cluster, plan(multicore)) once ",
      "Java has started in its parent. Use `threads`, parallel::makePSOCKcluster() or ",
      "future::plan(\"multisession\").",
      class = "normalign_fork"
    )
  }
  jar <- system.file("java", "normalign.jar", package = "normalign")
  if (!nzchar(jar)) {
    fail("normalign's Java core is missing from its installation. Install the package again.")
  }
  tryCatch(
    if (rJava::.jinit() < 0) stop("the virtual machine did not initialise"),
    error = function(e) {
      fail(
        "Java could not be started: ", conditionMessage(e), "\n", java_advice,
        " If you set options(java.parameters), check it too.",
        class = "normalign_java"
      )
    }
  )
  check_java_version(
    rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  )
  rJava::.jaddClassPath(jar)
  jvm$heap <- rJava::.jcall(bridge_class, "D", "maxHeap")
  jvm$pid <- Sys.getpid()
  invisible()
}

in_fork <- function() parallelly::isForkedChild()

# Another package may have started Java before the fork.
rjava_is_running <- function() {
  isNamespaceLoaded("rJava") && isTRUE(get0(".jniInitialized", asNamespace("rJava")))
}

check_java_version <- function(version) {
  if (numeric_version(version) < "17") {
    fail("R is using Java ", version, ", which is too old. ", java_advice, class = "normalign_java")
  }
}

fail_for_memory <- function(needed_bytes = NaN) {
  known <- !is.na(needed_bytes)
  gigabytes <- ceiling(if (known) 1.25 * needed_bytes / 2^30 else 4 * jvm$heap / 2^30)
  fail(
    "Java's heap is limited to ", round(jvm$heap / 2^20), " MB, and this needs ",
    if (known) paste("about", round(needed_bytes / 2^20), "MB") else "more",
    ". Restart R and run options(java.parameters = \"-Xmx", gigabytes,
    "g\") before anything uses Java.",
    class = "normalign_memory"
  )
}

# What alternatives need from the user's workspace, on a worker. A function's private variables
# travel inside it. future's own search lifts those out by name, where they collide.

workspace_needs <- function(alternatives) {
  needs <- list(globals = list(), packages = character())
  visited <- list()
  take <- function(name, from) {
    home <- find_home(name, from)
    if (needs_no_sending(home)) {
      return()
    }
    attached <- Filter(function(place) identical(as.environment(place), home), search())
    if (any(startsWith(attached, "package:"))) {
      needs$packages <<- union(needs$packages, sub("package:", "", attached))
      return()
    }
    value <- tryCatch(get(name, home), error = function(e) NULL)
    if (length(attached) > 0) needs$globals[name] <<- list(value)
    visit(value)
  }
  visit <- function(x) {
    if (is.list(x)) {
      for (part in Filter(is.recursive, unclass(x))) visit(part)
    } else if (is_users_own(x) && !any(vapply(visited, identical, NA, x))) {
      visited <<- c(visited, x)
      if (is.environment(x)) {
        for (name in ls(x, all.names = TRUE)) take(name, x)
      } else {
        for (name in globals::findGlobals(x, environment(x), dotdotdot = "ignore")) {
          take(name, environment(x))
        }
      }
    }
  }
  visit(alternatives)
  needs
}

needs_no_sending <- function(home) {
  is.null(home) || isNamespace(home) || startsWith(environmentName(home), "imports:")
}

is_users_own <- function(x) {
  if (is.environment(x)) {
    return(!nzchar(environmentName(x)))
  }
  typeof(x) == "closure" && !isNamespace(environment(x))
}

find_home <- function(name, env) {
  while (!identical(env, emptyenv())) {
    if (exists(name, env, inherits = FALSE)) {
      return(env)
    }
    env <- parent.env(env)
  }
  NULL
}

# A checkpoint is a folder with one self-contained file for each finished instance.
# docs/architecture.md describes the format.

checkpoint_version <- 1L

instance_path <- function(dir, i) file.path(dir, sprintf("instance-%06d.rds", i))

# Adler-32's two sums. readRDS() does not notice every flipped byte.
checksum <- function(bytes) {
  running <- cumsum(as.double(bytes)) %% 65521
  c(running[length(running)], sum(running) %% 65521)
}

save_instance <- function(dir, i, settings, instance) {
  payload <- serialize(c(list(index = i, settings = settings), instance), NULL, version = 2)
  partial <- tempfile("partial-", dir)
  on.exit(unlink(partial))
  saveRDS(
    list(
      format = "normalign checkpoint", version = checkpoint_version, payload = payload,
      checksum = checksum(payload)
    ),
    partial,
    version = 2
  )
  if (!file.rename(partial, instance_path(dir, i))) {
    fail("Cannot write to the `checkpoint` folder ", dir, ".")
  }
}

# NULL if the file is damaged.
read_instance <- function(path) {
  stored <- tryCatch(readRDS(path), error = function(e) NULL, warning = function(w) NULL)
  if (!is.list(stored) || !identical(stored[["format"]], "normalign checkpoint")) {
    return(NULL)
  }
  if (is_number(stored$version) && stored$version > checkpoint_version) {
    fail(
      "`checkpoint` file ", path, " has format version ", stored$version,
      ", from a newer normalign. Upgrade the package to read it."
    )
  }
  if (is.raw(stored$payload) && identical(stored$checksum, checksum(stored$payload))) {
    unserialize(stored$payload)
  }
}

# The finished instances among the first `length(streams)`, with NULL for the others.
load_checkpoint <- function(dir, alternatives, settings, streams) {
  instances <- vector("list", length(streams))
  damaged <- character()
  for (path in list.files(dir, "^instance-[0-9]+\\.rds$", full.names = TRUE)) {
    stored <- read_instance(path)
    if (is.null(stored) || basename(path) != basename(instance_path(dir, stored$index))) {
      damaged <- c(damaged, basename(path))
      next
    }
    check_same_settings(dir, stored$settings, settings)
    if (stored$index <= length(streams)) {
      check_same_alternative(dir, stored, alternatives, streams[[stored$index]])
      instances[[stored$index]] <- stored[c("power", "fingerprint")]
    }
  }
  if (length(damaged) > 0) {
    caution("Recomputing damaged parts of `checkpoint` ", dir, ": ", some_of(damaged), ".")
  }
  instances
}

check_same_settings <- function(dir, stored, settings) {
  for (name in names(stored)) {
    if (!isTRUE(all.equal(stored[[name]], settings[[name]], tolerance = 1e-14))) {
      fail(
        "`checkpoint` ", dir, " was made with `", name, "` = ", some_of(stored[[name]]), ", not ",
        some_of(settings[[name]]), ". Pass that value to resume it, or choose another folder.",
        class = "normalign_checkpoint"
      )
    }
  }
}

check_same_alternative <- function(dir, stored, alternatives, stream) {
  now <- with_stream(stream, fingerprint(draw_positions(alternatives, stored$settings)))
  if (!isTRUE(all.equal(stored$fingerprint, now, tolerance = 1e-8))) {
    fail(
      "`checkpoint` ", dir, " was made with another `alternative`. Pass that one to resume it, ",
      "or choose another folder.",
      class = "normalign_checkpoint"
    )
  }
}

# The paper's five figures at full size.
# Arguments: a checkpoint folder, an output folder, and for a first look, fewer instances than 100.
source("compare/paper/paper-run.R")
source("compare/paper/figures.R")
args <- commandArgs(trailingOnly = TRUE)
out <- args[2]

curves <- paper_curves(args[1], n_mc = if (length(args) > 2) as.integer(args[3]) else 100)
invisible(Map(normalign::write_power_curve, curves, file.path(out, "curves"), seq_along(curves)))

instances <- do.call(rbind, Map(function(curve, figure) {
  power <- attr(curve, "instances")
  grid <- expand.grid(t = attr(curve, "settings")$t, instance = seq_len(dim(power)[3]))
  cbind(figure, grid[2:1], apply(power, 2, as.vector))
}, curves, seq_along(curves)))
write.csv(instances, file.path(out, "instances.csv"), row.names = FALSE, quote = FALSE)

# The run may have been resumed, so its pace is read from the checkpoint's files.
gaps <- diff(sort(as.numeric(file.mtime(list.files(args[1], "^instance", full.names = TRUE)))))
settings <- attr(curves[[1]], "settings")
write.dcf(
  c(lapply(settings, toString), list(
    figures = toString(names(curves)), threads = parallelly::availableCores()[[1]],
    median_seconds_per_instance = round(median(gaps)), elapsed_minutes = round(sum(gaps) / 60),
    normalign = format(packageVersion("normalign")), R = format(getRversion())
  )),
  file.path(out, "run.dcf")
)

draw_power_figures(curves, file.path(out, "figures"))
draw_duck_figures(file.path(out, "figures"))

# Aligns the paper's duck, then computes and plots a small power curve.
library(normalign)
out <- commandArgs(trailingOnly = TRUE)[1]

duck <- function(name) t(read.csv(system.file("extdata", "duck", name, package = "normalign")))
A <- duck("A.csv")
E <- duck("E.csv")
solvers <- list(
  Frobenius = orthogonal_procrustes, spectral = spectral_procrustes, robust = robust_procrustes
)
cat("The duck with two outliers: error in the recovered angle\n")
for (name in names(solvers)) {
  W <- solvers[[name]](A, E)
  cat(sprintf("  %-10s %.6f\n", name, abs(atan2(W[2, 1], W[1, 1]) - 5 * pi / 8)))
}

cat("\nComputing a small power curve, which takes about half a minute.\n")
set.seed(1)
curve <- power_curve(
  alternative_diffuse(),
  n_mc = 10, n_boot = 300, t = 0:10 / 10, share = TRUE, progress = isatty(stderr())
)
print(curve)
write_power_curve(curve, out, figure = 1)
png(file.path(out, "power-curve.png"), 1200, 850, res = 170)
plot(curve)
invisible(dev.off())
cat("The plot is", file.path(out, "power-curve.png"), "\n")

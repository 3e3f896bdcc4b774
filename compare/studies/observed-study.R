# The figure that the paper could not draw: each statistic as a test of two observed networks.
source("compare/studies/study.R")
source("compare/paper/paper-run.R")
source("compare/paper/figures.R")

trials <- 200
alternatives <- setNames(
  paper_alternatives()[c("diffuse", "rank_one_45", "salt_pepper")],
  c("Diffuse noise", "Rank one, at 45 degrees", "Salt and pepper")
)
run_study("observed-study", alternatives, function(alternative) {
  do.call(rbind, lapply(0:4 / 4, function(t) {
    data.frame(t = t, rates(trials, function() {
      X <- sbm_positions(1000, 3)
      A <- lapply(list(X, alternative(X)(t)), sample_rdpg)
      papers <- suppressWarnings(
        rdpg_test(A[[1]], A[[2]], 3, n_boot = 39, search = "local", threads = 1)
      )
      ours <- network_test(A[[1]], A[[2]], n_perm = 39, threads = 1)
      c(network_test = ours$p.value, papers$p_values[c("T_F", "T_S", "T_R")]) <= 0.05
    }))
  }))
})

found <- read.csv(file.path(arguments[1], "observed-study.csv"))
long <- cbind(found[1:2], stack(found[-(1:2)]))
long$margin <- 1.96 * sqrt(long$values * (1 - long$values) / trials)
figure <- ggplot2::ggplot(long, ggplot2::aes(t, values, colour = ind, fill = ind)) +
  ggplot2::geom_ribbon(
    ggplot2::aes(ymin = pmax(0, values - margin), ymax = pmin(1, values + margin)),
    alpha = 0.12, colour = NA
  ) +
  ggplot2::geom_hline(yintercept = 0.05, linetype = "dotted") +
  ggplot2::geom_line() +
  ggplot2::facet_wrap(~setting) +
  ggplot2::scale_colour_manual(
    NULL,
    values = c("black", "#E69F00", "#0072B2", "#009E73"), aesthetics = c("colour", "fill"),
    labels = parse(text = c("'network_test()'", "T[F]", "T[S]", "T[R]"))
  ) +
  ggplot2::scale_x_continuous(breaks = 0:2 / 2) +
  ggplot2::labs(x = "Strength of the alternative, t", y = "Power at level 0.05") +
  ggplot2::theme_bw() +
  ggplot2::theme(legend.position = "bottom")
save_figure(figure, file.path(arguments[1], "figures"), "observed-power.png", 8, 3.6)

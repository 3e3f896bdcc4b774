# The run that settles the paper's orderings. Its design was fixed before it was run.
# Arguments: a checkpoint folder, an output folder, and the page that shows the table.
source("compare/paper/paper-run.R")
args <- commandArgs(trailingOnly = TRUE)

curves <- normalign::power_curve(
  paper_alternatives(),
  n_mc = 6000, n_boot = 100, t = 1:4 / 4, share = TRUE, seed = 20261220, checkpoint = args[1]
)

# The paper's order in each figure, the most powerful first.
orders <- list(c("T_F", "T_R", "T_S"), c("T_R", "T_F", "T_S"))[c(1, 2, 2, 1, 2)]
comparisons <- 4 * length(orders)
negligible <- 0.01

findings <- do.call(rbind, lapply(seq_along(curves), function(figure) {
  scores <- colMeans(attr(curves[[figure]], "instances"))
  first <- c(orders[[figure]][1:2], "T_S", "T_R")
  second <- c(orders[[figure]][2:3], "T_S_hat", "T_R_hat")
  paired <- unname(scores[first, ] - scores[second, ])
  difference <- rowMeans(paired)
  error <- apply(paired, 1, sd) / sqrt(ncol(paired))
  margin <- qt(1 - 0.025 / comparisons, ncol(paired) - 1) * error
  limits <- cbind(difference, lower = difference - margin, upper = difference + margin)
  data.frame(figure, comparison = paste(first, "-", second), round(limits, 5))
}))
write.csv(findings, file.path(args[2], "findings.csv"), row.names = FALSE, quote = FALSE)

rows <- with(findings, {
  small <- pmax(-lower, upper) < negligible
  ordering <- ifelse(
    lower > 0, "holds", ifelse(upper < 0, "**reverses**", ifelse(small, "tie", "open"))
  )
  verdict <- ifelse(grepl("hat", comparison), ifelse(small, "negligible", "matters"), ordering)
  sprintf(
    "| %d | `%s` | %.4f | %.4f to %.4f | %s |",
    figure, comparison, round(difference, 4) + 0, lower, upper, verdict
  )
})
page <- readLines(args[3])
top <- grep("^\\| Figure \\| Comparison", page) + 1
end <- top + match("", page[-seq_len(top)])
writeLines(c(page[seq_len(top)], rows, page[end:length(page)]), args[3])

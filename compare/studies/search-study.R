# Does the global minimum change the power? The same graphs are aligned by both searches.
source("compare/paper/paper-run.R")
out <- commandArgs(trailingOnly = TRUE)[1]

run <- function(search) {
  normalign::power_curve(
    paper_alternatives(),
    n_mc = 20, n_boot = 200, t = 1, search = search, share = TRUE, seed = 1
  )
}
local <- run("local")
global <- run("global")
table <- data.frame(alternative = rep(names(local), each = 2), statistic = c("T_S", "T_R"))
table <- cbind(table, t(mapply(function(alternative, statistic) {
  before <- attr(local[[alternative]], "instances")[1, statistic, ]
  after <- attr(global[[alternative]], "instances")[1, statistic, ]
  c(local = mean(before), global = mean(after), se = sd(after - before) / sqrt(length(after)))
}, table$alternative, table$statistic, USE.NAMES = FALSE)))
table[3:5] <- round(table[3:5], 4)
print(table)
write.csv(table, file.path(out, "search-study.csv"), row.names = FALSE)

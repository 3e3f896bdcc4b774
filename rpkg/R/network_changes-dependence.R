# How much each network of a series resembles those just before it.

# The `covariances` at lags 1 to `most`, and their standard `errors`, over the variance. The
# sharpest steps are taken out first, as a change would pass for dependence. The `closeness` is the
# same up to a constant, but from the variogram, which fitted means do not bend.
lagged_covariances <- function(gram, covariates, most) {
  n <- nrow(gram)
  adjusted <- residual_gram(gram, covariate_basis(covariates))
  part <- numeric(n)
  for (step in seq_len(1 + (n >= 40) + (n >= 100))) {
    scan <- cusum(residual_gram(gram, covariate_basis(covariates)))
    covariates <- cbind(covariates, seq_len(n) > which.max(scan))
    part <- part + (seq_len(n) > which.max(scan))
  }
  basis <- covariate_basis(covariates)
  left <- residual_gram(gram, basis)
  variance <- sum(diag(left)) / (n - ncol(basis))
  if (!isTRUE(variance > 1e-12 * max(abs(gram)))) {
    return(list(
      variance = 0, covariances = numeric(most), closeness = numeric(most), errors = rep(1, most)
    ))
  }
  found <- vapply(seq_len(most), function(lag) {
    rows <- seq_len(n - lag)
    # Residuals of independent networks are a little unlike, by this much.
    fitting <- rowSums(basis[rows, , drop = FALSE] * basis[rows + lag, , drop = FALSE])
    products <- left[cbind(rows, rows + lag)] / variance + fitting
    gaps <- diag(adjusted)[rows] + diag(adjusted)[rows + lag] - 2 *
      adjusted[cbind(rows, rows + lag)]
    together <- part[rows] == part[rows + lag]
    c(mean(products), stats::var(products), -mean(gaps[together | !any(together)]) / 2 / variance)
  }, numeric(3))
  list(
    variance = variance, covariances = found[1, ], closeness = found[3, ],
    errors = sqrt(mean(found[2, ]) / (n - seq_len(most))) + 1e-9
  )
}

# The period, of at most 31 steps, whose phases most clearly explain the steps of the series, or
# NULL.
find_cycle <- function(grams, covariates) {
  count <- nrow(covariates) - 1
  periods <- seq_len(min(31, count %/% 2.5))[-1]
  basis <- covariate_basis(filtered(covariates, 1))
  tails <- vapply(grams, function(gram) {
    steps <- residual_gram(filtered(t(filtered(gram, 1)), 1), basis)
    total <- sum(diag(steps))
    # The numbers that a component acts as, from how far its inner products spread.
    width <- max(1, min(20, mean(diag(steps))^2 / mean(steps^2) / 2), na.rm = TRUE)
    vapply(periods, function(period) {
      phase <- seq_len(count) %% period
      explained <- sum(diag(rowsum(t(rowsum(steps, phase)), phase)) / table(phase))
      left <- max(1, count - period - ncol(basis) + 1)
      # Steps of independent networks alternate, which can double the ratio.
      ratio <- explained / (period - 1) / (max(total - explained, 0) + 1e-9 * total) * left / (
        1 + 1 / (period - 1)
      )
      if (total > 1e-12 * max(abs(gram))) {
        stats::pf(ratio, width * (period - 1), width * left / 2, lower.tail = FALSE, log.p = TRUE)
      } else {
        0
      }
    }, 1)
  }, numeric(length(periods)))
  tails <- -row_maxima(-matrix(tails, length(periods)))
  if (any(tails < log(2e-5))) periods[which.min(tails)]
}

# The rate at which the covariances fall. It errs high, as too much filtering costs only power.
decay_rate <- function(lagged) {
  rates <- seq(0, 0.9, 0.02)
  curves <- scale(t(outer(rates, seq_along(lagged$closeness) - 1, "^")), scale = FALSE)
  along <- c(crossprod(curves, lagged$closeness)) / sqrt(colSums(curves^2))
  gains <- pmax(along, 0)^2 / mean(lagged$errors^2)
  if (max(along) > 0) max(rates[gains >= max(gains) - 0.5]) else 0
}

# For each component, the `rates` of its filter and the `lags` that it leaves out. Then the `block`
# of times that is shuffled together, and the `least` number of networks that can be tested.
measure_dependence <- function(grams, covariates) {
  n <- nrow(grams[[1]])
  lagged <- lapply(grams, lagged_covariances, covariates, max(3, min(12, n %/% 4)))
  z <- vapply(lagged, function(x) (x$covariances[1] + x$covariances[2] / 2) / x$errors[1] / 1.12, 1)
  found <- max(z) > 2.2
  rates <- ifelse(found & z > 2, vapply(lagged, decay_rate, 1), 0)
  # A component with few numbers in it may not show the dependence that the others do.
  own <- vapply(lagged, function(x) x$covariances[1] + 2 * x$errors[1], 1)
  rates <- ifelse(found & z <= 2, pmax(0, pmin(own, max(rates))), rates)
  slowest <- rates[["density"]] <- max(rates)
  # A sum over many edges shows even a little dependence that is left, so the filter overshoots.
  rates <- found * (rates + (1 - rates) / 4)
  list(
    found = found, rates = rates, lags = found * pmax(1, pmin(5, ceiling(log(0.5) / log(rates)))),
    block = if (found) 3 else 1, own_density = has_own_density(lagged, n),
    least = if (found) max(14, ceiling(7.5 / (1 - slowest) - 1e-9)) else 8,
    correlation = max(0, vapply(lagged, function(x) x$covariances[1], 1)[z > 2.2])
  )
}

describe_dependence <- function(dependence) {
  if (!dependence$found) {
    return("No dependence from step to step was found, so times were shuffled singly.")
  }
  sprintf(
    paste(
      "Neighbouring networks are alike (correlation up to %.2f). So up to %.2f of each network was",
      "taken from the next, and times within %d steps were not compared."
    ),
    dependence$correlation, max(dependence$rates), max(dependence$lags)
  )
}

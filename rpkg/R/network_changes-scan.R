# Scans of Gram matrices over time.

# Orthonormal columns for the intercept and these covariates.
covariate_basis <- function(X) {
  decomposition <- qr(cbind(1, X))
  qr.Q(decomposition)[, seq_len(decomposition$rank), drop = FALSE]
}

# The Gram matrix of the residuals. What is left of a constant series is rounding error.
residual_gram <- function(gram, basis) {
  along <- gram %*% basis
  along <- along - basis %*% crossprod(basis, along) / 2
  gram - tcrossprod(cbind(along, basis), cbind(basis, along))
}

# The cells of a square matrix within `lag` of its diagonal.
near_cells <- function(n, lag) {
  unlist(lapply(-lag:lag, function(step) {
    rows <- seq_len(n - abs(step)) + max(0, -step)
    rows + as.double(n) * (rows + step - 1)
  }))
}

# The same from distant times alone. Near ones share their noise, which would pass for a change.
distant_gram <- function(gram, basis, lag) {
  near <- near_cells(nrow(gram), lag)
  for (round in seq_len(if (nrow(gram) > 20 * (lag + 1) * ncol(basis)) 4 else 15)) {
    gram <- residual_gram(gram, basis)
    gram[near] <- 0
  }
  residual_gram(gram, basis)
}

# For each time but the last, the squared difference of the means up to it and after it.
cusum <- function(gram) {
  n <- nrow(gram)
  before <- seq_len(n - 1)
  cumsum(2 * colSums(gram * upper.tri(gram)) + diag(gram))[before] * n / before / (n - before)
}

# Each network less `rate` times the one before.
filtered <- function(x, rate) x[-1, , drop = FALSE] - rate * x[-nrow(x), , drop = FALSE]

# The components' table for any change among the networks at `span`, or NULL if they are too few.
test_span <- function(series, span, run) {
  dependence <- series$dependence
  if (length(span) < dependence$least) {
    return(NULL)
  }
  filter <- function(x, rate) if (dependence$found) filtered(x, rate) else x
  covariates <- series$covariates[span, , drop = FALSE]
  totals <- if (dependence$own_density) totals_of(series$grams$density)[span]
  # The other components would follow a wandering density, so they are tested given it.
  bases <- Map(function(rate, component) {
    covariate_basis(filter(cbind(covariates, if (component != "density") totals), rate))
  }, unname(dependence$rates), names(series$grams))
  grams <- Map(function(gram, rate, basis, lag) {
    distant_gram(filter(t(filter(gram[span, span], rate)), rate), basis, lag)
  }, series$grams, dependence$rates, bases, dependence$lags)
  n <- nrow(grams[[1]])
  block <- max(1, min(dependence$block, n %/% 12))
  found <- run_java("scan_series", tick = run$tick, list(
    grams = unname(grams), bases = bases, blocks = (seq_len(n) - 1L) %/% block,
    margin = scan_margin(dependence),
    draws = run$n_perm, seed = draw_java_seed(), threads = run$threads
  ))
  table <- combine_components(
    matrix(found$values, ncol = length(grams), byrow = TRUE, dimnames = list(NULL, names(grams)))
  )
  if (dependence$own_density) {
    wandering <- wandering_p(
      totals, covariate_basis(covariates), scan_margin(dependence), run$n_perm
    )
    # Half of the level is left for the other components.
    table$p_value[1] <- min(1, max(table$p_value[1], 2 * wandering))
  }
  table
}

scan_margin <- function(dependence) max(dependence$lags) + 2

span_gram <- function(series, span, component) {
  distant_gram(
    series$grams[[component]][span, span], covariate_basis(series$covariates[span, , drop = FALSE]),
    0
  )
}

# The likeliest time of a change in this span, and the times that the likelihood does not rule out.
locate_change <- function(series, span, component) {
  gram <- span_gram(series, span, component)
  scan <- cusum(gram)
  inner <- 2:(length(span) - 2)
  best <- inner[which.max(scan[inner])]
  side <- seq_along(span) > best
  step <- unit_vector(side - mean(side))
  # Each network's score along the change, whose noise says how sharply the scan must fall.
  scores <- c(gram %*% step) / sqrt(max(scan[best], 1e-300))
  left <- scores - stats::ave(scores, side)
  persistence <- min(0.8, max(0, sum(left[-1] * left[-length(left)]) / sum(left^2), na.rm = TRUE))
  noise <- sum(left^2) / (length(left) - 2) * (1 + persistence) / (1 - persistence)
  plausible <- which(scan >= scan[best] - 9 * noise)
  trend <- unit_vector(series$clock[span] - mean(series$clock[span]))
  data.frame(
    after = span[best], earliest = span[min(plausible)], latest = span[max(plausible)],
    drift = sum(trend * (gram %*% trend)) >= scan[best] - 4 * noise
  )
}

# Binary segmentation. A part's p-value is multiplied by the whole's length over its own, so that
# all the parts together keep the level.
find_changes <- function(series, span, run, table = test_span(series, span, run)) {
  p_value <- min(1, table$p_value * series$count / length(span))
  if (p_value > 0.05) {
    return(NULL)
  }
  component <- table$component[order(table$p_value, -table$statistic)[1]]
  after <- locate_change(series, span, component)$after
  run$tick <- NULL
  rbind(
    find_changes(series, span[span <= after], run), data.frame(after, p_value, component),
    find_changes(series, span[span > after], run)
  )
}

# Each change is placed again between its neighbours.
settle_changes <- function(series, changes) {
  ends <- c(0, changes$after, series$count)
  places <- vector("list", NROW(changes))
  for (k in seq_along(places)) {
    places[[k]] <- locate_change(series, (ends[k] + 1):ends[k + 2], changes$component[k])
    ends[k + 1] <- places[[k]]$after
  }
  places <- do.call(
    rbind,
    c(
      places,
      list(
        data.frame(after = integer(), earliest = integer(), latest = integer(), drift = logical())
      )
    )
  )
  data.frame(
    places[1], p_value = as.double(changes$p_value), component = as.character(changes$component),
    places[-1]
  )
}

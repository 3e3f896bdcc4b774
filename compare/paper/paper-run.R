# The paper's experiment, as `make reproduce` runs it.

paper_alternatives <- function() {
  list(
    diffuse = normalign::alternative_diffuse(),
    rank_one_0 = normalign::alternative_rank_one(0),
    rank_one_45 = normalign::alternative_rank_one(pi / 4),
    rank_one_90 = normalign::alternative_rank_one(pi / 2),
    salt_pepper = normalign::alternative_salt_pepper()
  )
}

# The seed is the paper's arXiv number.
paper_curves <- function(checkpoint, n_mc) {
  normalign::power_curve(
    paper_alternatives(),
    n_mc = n_mc, share = TRUE, seed = 251005182, checkpoint = checkpoint,
    progress = isatty(stderr())
  )
}

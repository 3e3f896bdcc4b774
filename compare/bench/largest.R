# The memory that matching 5000 sparse vertices takes.
seconds <- system.time(peak <- peak_resident(
  bquote(A <- sample_rdpg(.(three_blocks)(5000, 10))), quote(match_networks(A, A))
))[[3]]
say("match_networks(), 5000 vertices: %.0f s, and %.2f GB at its peak", seconds, peak / 2^30)

# Real connectomes, which are not part of this repository. CONNECTOMES names a folder that holds the
# files of github.com/neurodata/bgm in celegans/ and fly/. Without it their rows are left out.
connectome_files <- c(
  Hermaphrodite = "celegans/herm_chem", Male = "celegans/male_chem", Fly = "fly/maggot_subset"
)
connectome_files[] <- file.path(Sys.getenv("CONNECTOMES"), connectome_files)
connectome_files <- connectome_files[file.exists(paste0(connectome_files, "_nodes.csv"))]

# The whole network, with the `left` and `right` vertices in the order of their pairs.
read_connectome <- function(stem) {
  nodes <- read.csv(paste0(stem, "_nodes.csv"))
  edges <- read.csv(paste0(stem, "_edgelist.csv"), FALSE, col.names = c("from", "to", "weight"))
  side <- function(name) with(nodes, which(hemisphere == name)[order(pair[hemisphere == name])])
  list(
    A = unname(as.matrix(as_adjacency(edges, vertices = nodes$node_id, directed = TRUE))),
    left = side("L"), right = side("R")
  )
}

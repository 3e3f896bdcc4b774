package org.normalign.internal.bridge;

import java.util.Arrays;
import java.util.function.Consumer;
import org.normalign.internal.networks.matching.Edges;
import org.normalign.internal.networks.matching.Halves;
import org.normalign.internal.networks.matching.VertexMatcher;

/** The calls that find which is which. Vertices and points count from 0. */
final class MatchingCalls {
  private MatchingCalls() {}

  /** The lists hold the first network, the second, the edges across, and those back. */
  static Consumer<Job> matchNetworks(Arguments given) {
    int[][] shapes = given.integerLists("shapes");
    int[][] from = given.integerLists("from");
    int[][] to = given.integerLists("to");
    int[][] grades = given.integerLists("grades");
    double[][] weights = given.doubleLists("weights");
    Edges[] parts = new Edges[4];
    Arrays.setAll(
        parts,
        k ->
            new Edges(
                shapes[k][0],
                shapes[k][1],
                from[k],
                to[k],
                weights[k],
                grades[k],
                shapes[k][2] == 1));
    Halves halves = new Halves(parts[0], parts[1], parts[2], parts[3], given.integers("seeds"));
    long seed = given.seed();
    int threads = given.threads();
    return job -> {
      VertexMatcher.Match match = VertexMatcher.match(halves, seed, threads);
      job.put("partners", match.partners());
      job.put("stability", match.stability());
      job.put("score", match.score());
      job.put("unrelated", match.unrelated());
    };
  }
}

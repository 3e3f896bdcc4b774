package org.normalign.internal.resampling;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Shuffles of subjects, among those with equally many items. */
final class WholeSubjects implements Design {
  private final int[][] members;
  private final int items;
  private final Design ofSubjects;

  WholeSubjects(int[] subjects) {
    members = new Strata(subjects).members();
    items = subjects.length;
    ofSubjects = Design.within(Arrays.stream(members).mapToInt(own -> own.length).toArray());
  }

  @Override
  public Rearrangement draw(UniformRandomProvider random) {
    return byItem(ofSubjects.draw(random));
  }

  @Override
  public List<Rearrangement> others() {
    return ofSubjects.others().stream().map(this::byItem).toList();
  }

  private Rearrangement byItem(Rearrangement shuffle) {
    int[] order = new int[items];
    for (int subject = 0; subject < members.length; subject++) {
      for (int k = 0; k < members[subject].length; k++) {
        order[members[subject][k]] = members[shuffle.source(subject)][k];
      }
    }
    return Rearrangement.of(order);
  }
}

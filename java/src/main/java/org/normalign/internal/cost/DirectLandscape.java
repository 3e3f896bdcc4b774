package org.normalign.internal.cost;

import org.normalign.internal.group.Chart;
import org.normalign.internal.group.Cost;
import org.normalign.internal.group.Descent;
import org.normalign.internal.group.Ltmads;
import org.normalign.internal.group.Pose;

/** Any cost, searched by LTMADS. */
public record DirectLandscape(Cost cost, Chart chart, int maxIterations) implements Landscape {
  @Override
  public double value(Pose pose) {
    return cost.value(pose);
  }

  @Override
  public Descent descend(Pose start, Precision precision) {
    return new Ltmads(cost, chart).descend(start, precision.pollSize, maxIterations);
  }
}

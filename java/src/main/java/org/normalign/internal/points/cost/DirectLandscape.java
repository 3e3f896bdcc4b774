package org.normalign.internal.points.cost;

import org.normalign.internal.points.orthogonal.Chart;
import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Ltmads;
import org.normalign.internal.points.orthogonal.Pose;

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

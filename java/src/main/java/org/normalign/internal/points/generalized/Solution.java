package org.normalign.internal.points.generalized;

import java.util.List;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.Stop;

/**
 * A finished fit of many sets, in the input's units.
 *
 * @param consensus a row for each coordinate
 * @param poses those that take each set to the consensus
 */
public record Solution(
    double[][] consensus, List<Pose> poses, double value, Stop stop, Template template) {}

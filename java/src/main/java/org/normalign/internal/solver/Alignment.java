package org.normalign.internal.solver;

import org.normalign.internal.group.Pose;
import org.normalign.internal.group.Stop;

/**
 * A finished fit, in the input's units.
 *
 * @param lowerBound NaN if none was asked for, or none is known for these settings
 * @param gap the share of the value that the bound leaves open
 * @param cutoff NaN for a criterion without one
 */
public record Alignment(
    Pose pose, double value, double lowerBound, double gap, double cutoff, Stop stop) {}

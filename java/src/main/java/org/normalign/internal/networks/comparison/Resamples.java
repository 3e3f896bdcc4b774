package org.normalign.internal.networks.comparison;

/**
 * What a permutation test of networks found.
 *
 * @param components a row for the observed data, then one for each resample
 * @param vertices each vertex's observed statistic
 * @param adjusted each vertex's p-value, adjusted for their number
 */
public record Resamples(double[][] components, double[] vertices, double[] adjusted) {}

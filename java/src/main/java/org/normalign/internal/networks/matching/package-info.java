/**
 * Finds which vertex of one network is which in another: a soft assignment, then annealed swaps.
 * Start at {@code VertexMatcher}.
 */
package org.normalign.internal.networks.matching;

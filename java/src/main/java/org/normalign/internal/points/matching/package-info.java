/**
 * Aligns point sets whose rows do not correspond: many starting poses, weeded out by nearest
 * neighbours. Start at {@code PointMatcher}.
 */
package org.normalign.internal.points.matching;

/** A small solver of semidefinite programs, for the bounds. Start at {@code Solver}. */
package org.normalign.internal.points.semidefinite;

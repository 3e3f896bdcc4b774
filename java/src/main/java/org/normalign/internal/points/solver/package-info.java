/** A whole fit of one set to another, and the paper's five statistics. Start at {@code Aligner}. */
package org.normalign.internal.points.solver;

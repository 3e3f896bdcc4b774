/**
 * Generalized Procrustes analysis: many sets and their consensus, under any norm. Start at {@code
 * GeneralizedProcrustes}.
 */
package org.normalign.internal.points.generalized;

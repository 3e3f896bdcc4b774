/**
 * Generalized Procrustes analysis: many sets and their consensus, under any norm. Start at {@code
 * Generalizer}.
 */
package org.normalign.internal.points.generalized;

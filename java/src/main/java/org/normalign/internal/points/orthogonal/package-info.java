/**
 * Poses, and optimisers on the orthogonal matrices that know nothing of the cost. Start at {@code
 * QuasiNewton}.
 */
package org.normalign.internal.points.orthogonal;

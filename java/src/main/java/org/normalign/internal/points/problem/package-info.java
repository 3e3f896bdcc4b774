/** Two point sets, their working coordinates, and least squares. Start at {@code Problem}. */
package org.normalign.internal.points.problem;

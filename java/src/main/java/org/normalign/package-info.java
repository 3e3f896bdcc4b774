/**
 * Procrustes alignment under the Frobenius, spectral and robust norms, and under other losses.
 * Start at {@link org.normalign.Procrustes}.
 *
 * <p>This package is the whole API. Everything under {@code org.normalign.internal} may change in
 * any release.
 */
package org.normalign;

/**
 * The leading eigenpairs of large symmetric operators, by Lanczos's method. Start at {@code
 * Eigensolver}.
 */
package org.normalign.internal.networks.eigen;

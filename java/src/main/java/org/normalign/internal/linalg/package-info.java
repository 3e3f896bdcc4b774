/** Dense matrix kernels, and the way to the system's BLAS. Start at {@code Rows}. */
package org.normalign.internal.linalg;

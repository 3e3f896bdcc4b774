/**
 * Everything behind the API: the wings {@code points} and {@code networks}, over the shared {@code
 * runtime}, {@code linalg} and {@code resampling}. R enters through {@code bridge}.
 */
package org.normalign.internal;

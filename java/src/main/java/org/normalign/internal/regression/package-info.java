/**
 * Linear models of many responses at once, tested by resampling the predictor under unequal spread.
 * Start at {@code TermModel}.
 */
package org.normalign.internal.regression;

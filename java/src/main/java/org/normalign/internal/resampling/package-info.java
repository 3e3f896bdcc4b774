/**
 * Which rearrangements a test allows, and the loop that tries them on any statistic. Start at
 * {@code Resampler}.
 */
package org.normalign.internal.resampling;

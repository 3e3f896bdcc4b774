/** The test of whether two point sets agree more than by chance. Start at {@code Agreement}. */
package org.normalign.internal.points.agreement;

/** What serves point sets. It knows nothing of networks. Start at {@code solver.Aligner}. */
package org.normalign.internal.points;

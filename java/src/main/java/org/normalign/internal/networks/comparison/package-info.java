/** The statistics that compare networks on the same vertices. Start at {@code PairComparison}. */
package org.normalign.internal.networks.comparison;

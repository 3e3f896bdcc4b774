/** The statistics that compare networks on the same vertices. Start at {@code SwapTest}. */
package org.normalign.internal.networks.comparison;

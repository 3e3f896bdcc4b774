/** Each norm or loss, with the local search that suits it. Start at {@code Criterion}. */
package org.normalign.internal.points.cost;

/** What serves networks. It knows nothing of point sets. Start at {@code graph.Embedding}. */
package org.normalign.internal.networks;

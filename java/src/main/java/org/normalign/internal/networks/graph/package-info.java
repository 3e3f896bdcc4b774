/** Storing, drawing and embedding graphs. Start at {@code Embedding}. */
package org.normalign.internal.networks.graph;

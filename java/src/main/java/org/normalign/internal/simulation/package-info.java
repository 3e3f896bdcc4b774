/**
 * The paper's experiment, which joins both wings: draw two graphs, embed them, and align the
 * embeddings. Start at {@code PairBatch}.
 */
package org.normalign.internal.simulation;

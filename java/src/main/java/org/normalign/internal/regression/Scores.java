package org.normalign.internal.regression;

import java.util.Arrays;
import java.util.List;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.resampling.Rearrangement;
import org.normalign.internal.resampling.Resampler;
import org.normalign.internal.runtime.Heap;

/** The scores of every column, for a statistic that is made of them elsewhere. */
public record Scores(TermModel model, Responses responses, Residuals residuals) {
  private static final int BLOCK = 128;

  /** What the observed scores were multiplied by, to allow for their units' noise. */
  public double observedFactor() {
    return Math.sqrt(model.contrasts(List.of(Rearrangement.NONE)).precisions(residuals)[0]);
  }

  /** The observed scores, a column's together. */
  public double[] observed() {
    double[][] out = room(1);
    fill(model.contrasts(List.of(Rearrangement.NONE)), 0, out);
    return Rows.flatten(out);
  }

  /** In that order, each score's values in all the resamples. */
  public double[][] resample(Resampler resampler) {
    double[][] out = room(resampler.count());
    int size = Math.max(1, BLOCK / model.freedom());
    resampler.forEachBlock(
        size,
        () -> {
          var contrasts = model.contrastsInTurn(size);
          return (block, first) -> fill(contrasts.apply(block), first, out);
        });
    return out;
  }

  private double[][] room(int resamples) {
    Heap.require(32.0 * responses.columns() * model.freedom() * resamples);
    return new double[responses.columns() * model.freedom()][resamples];
  }

  private void fill(TermModel.Contrasts contrasts, int first, double[][] out) {
    double[] factors = Arrays.stream(contrasts.precisions(residuals)).map(Math::sqrt).toArray();
    contrasts.scores(
        responses,
        (scores, column) -> {
          for (int j = 0; j < model.freedom() && residuals.factors[column] > 0; j++) {
            for (int k = 0; k < factors.length; k++) {
              out[column * model.freedom() + j][first + k] =
                  factors[k] * scores[j * factors.length + k];
            }
          }
        });
  }
}

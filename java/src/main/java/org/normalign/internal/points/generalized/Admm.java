package org.normalign.internal.points.generalized;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.orthogonal.Stop;

/**
 * The alternating direction method of multipliers, on the residuals split off as variables of their
 * own. A round takes the proximal step, fits each pose, and averages. For a loss that flattens it
 * is majorisation.
 */
final class Admm {
  private static final int BALANCE_EVERY = 10;

  /** Over rotations a long step can go round in circles, so it is shortened this often. */
  private static final int PATIENCE = 1000;

  private final Superimposition superimposition;
  private final ProximalStep proximal;
  private final double size;
  private final double numbers;
  private double longest;
  private double step;

  Admm(Superimposition superimposition, ProximalStep proximal) {
    this.superimposition = superimposition;
    this.proximal = proximal;
    size = superimposition.size();
    numbers =
        superimposition.configurations.stream()
            .mapToDouble(configuration -> configuration.count)
            .sum();
    // Multipliers as large as the sets themselves would keep the rotations from settling.
    boolean kinked = proximal.criterion().hasKink();
    longest =
        kinked ? 0.2 * size : Double.isNaN(proximal.cutoff()) ? 1 : 0.2 * size / proximal.cutoff();
    step = kinked ? 0.2 * longest : Math.min(1, longest);
  }

  /** Runs until a round moves nothing by more than the tolerance, relative to the sets' size. */
  Stop run(double tolerance, int rounds, DoubleConsumer progress) {
    superimposition.configurations.forEach(Configuration::clearSplit);
    Map<Configuration, ProximalStep.Change> changes = new ConcurrentHashMap<>();
    for (int round = 1; round <= rounds; round++) {
      superimposition.forEach(
          configuration -> {
            changes.put(
                configuration, proximal.apply(configuration, superimposition.consensus, step));
            configuration.refit(superimposition.consensus);
          });
      double moved = superimposition.average();
      double split = spread(changes, ProximalStep.Change::split);
      double multipliers = spread(changes, ProximalStep.Change::multipliers);
      double error = Math.max(moved, Math.max(split, multipliers));
      progress.accept(error / size);
      if (error <= tolerance * size) {
        return Stop.SETTLED;
      }
      if (round % PATIENCE == 0) {
        longest /= 2;
      }
      if (proximal.splits() && round % BALANCE_EVERY == 0) {
        balance(split, multipliers);
      }
    }
    return Stop.ITERATION_LIMIT;
  }

  private double spread(
      Map<Configuration, ProximalStep.Change> changes, ToDoubleFunction<ProximalStep.Change> part) {
    return Math.sqrt(
        superimposition.configurations.stream().map(changes::get).mapToDouble(part).sum()
            / numbers);
  }

  /** ADMM is quickest when its two parts move alike. */
  private void balance(double split, double multipliers) {
    double next = multipliers > 5 * split ? step / 2 : split > 5 * multipliers ? 2 * step : step;
    next = Math.min(longest, next);
    for (Configuration configuration : superimposition.configurations) {
      Rows.scale(next / step, configuration.multipliers);
    }
    step = next;
  }
}

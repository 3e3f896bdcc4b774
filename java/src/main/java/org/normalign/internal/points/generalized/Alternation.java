package org.normalign.internal.points.generalized;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.cost.Loss;
import org.normalign.internal.points.orthogonal.Stop;

/** A local search of the consensus and all poses: clean the sets, fit them, and average them. */
final class Alternation {
  private static final int BALANCE_EVERY = 10;

  /** Over rotations a long step can go round in circles, so it is shortened this often. */
  private static final int PATIENCE = 1000;

  private final Assembly assembly;
  private final Cleaner cleaner;
  private final double size;
  private final double numbers;
  private double longest;
  private double step;

  Alternation(Assembly assembly, Cleaner cleaner) {
    this.assembly = assembly;
    this.cleaner = cleaner;
    size = assembly.size();
    numbers = assembly.members.stream().mapToDouble(member -> member.count).sum();
    // Multipliers as large as the sets themselves would keep the rotations from settling.
    boolean kinked = cleaner.criterion() instanceof Loss loss && loss.hasKink();
    longest =
        kinked ? 0.2 * size : Double.isNaN(cleaner.cutoff()) ? 1 : 0.2 * size / cleaner.cutoff();
    step = kinked ? 0.2 * longest : Math.min(1, longest);
  }

  /** Runs until a round moves nothing by more than the tolerance, relative to the sets' size. */
  Stop run(double tolerance, int rounds) {
    for (Member member : assembly.members) {
      Rows.scale(0, member.errors);
      Rows.scale(0, member.multipliers);
    }
    Map<Member, Cleaner.Change> changes = new ConcurrentHashMap<>();
    for (int round = 1; round <= rounds; round++) {
      assembly.each(
          member -> {
            if (!cleaner.criterion().hasClosedForm()) {
              changes.put(member, cleaner.clean(member, assembly.consensus, step));
            }
            member.refit(assembly.consensus);
            return 0;
          },
          false);
      double moved = assembly.average();
      double errors = spread(changes, Cleaner.Change::errors);
      double multipliers = spread(changes, Cleaner.Change::multipliers);
      if (Math.max(moved, Math.max(errors, multipliers)) <= tolerance * size) {
        return Stop.SETTLED;
      }
      if (round % PATIENCE == 0) {
        longest /= 2;
      }
      if (cleaner.splits() && round % BALANCE_EVERY == 0) {
        balance(errors, multipliers);
      }
    }
    return Stop.ITERATION_LIMIT;
  }

  private double spread(
      Map<Member, Cleaner.Change> changes, ToDoubleFunction<Cleaner.Change> part) {
    return changes.isEmpty()
        ? 0
        : Math.sqrt(assembly.members.stream().map(changes::get).mapToDouble(part).sum() / numbers);
  }

  /** ADMM is quickest when its two parts move alike. */
  private void balance(double errors, double multipliers) {
    double next = multipliers > 5 * errors ? step / 2 : errors > 5 * multipliers ? 2 * step : step;
    next = Math.min(longest, next);
    for (Member member : assembly.members) {
      Rows.scale(next / step, member.multipliers);
    }
    step = next;
  }
}

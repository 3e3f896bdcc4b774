package org.normalign.internal.bridge;

import java.util.function.Consumer;
import java.util.function.Function;
import org.normalign.internal.cost.Criteria;
import org.normalign.internal.cost.OwnNorm;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.problem.Freedom;
import org.normalign.internal.solver.Aligner;
import org.normalign.internal.solver.Alignment;
import org.normalign.internal.solver.Settings;
import org.normalign.internal.solver.Statistics;

/** The calls on point sets. Rotations cross as in R's {@code y %*% rotation}. */
final class PointCalls {
  private PointCalls() {}

  static Consumer<Job> align(Arguments given) {
    int d = given.integer("d");
    double[][] x = given.matrix("x", d);
    double[][] y = given.matrix("y", d);
    double[] weights = given.doubles("weights");
    Function<Job, Settings> settings = settings(given);
    return job -> {
      Alignment fit = Aligner.align(x, y, weights, settings.apply(job));
      job.put("rotation", fit.pose().rotation);
      job.put("scale", fit.pose().scale);
      job.put("translation", fit.pose().shift);
      job.put("value", fit.value());
      job.put("lower_bound", fit.proof().bound());
      job.put("gap", fit.proof().gap());
      job.put("distances", fit.distances());
      job.put("stop", fit.stop().name());
      job.put("cutoff", fit.cutoff());
      job.put("converged", fit.stop().converged());
      job.put("reason", fit.stop().reason);
    };
  }

  /** A user's own norm is a question for the job to put. */
  private static Function<Job, Settings> settings(Arguments given) {
    String norm = given.text("norm");
    double cutoff = given.number("cutoff");
    Freedom freedom = freedom(given);
    double[] start = given.doubles("start");
    boolean global = given.flag("global");
    boolean direct = given.flag("ltmads");
    boolean certify = given.flag("certify");
    int limit = given.integer("max_iter");
    return job ->
        new Settings(
            norm.equals("custom")
                ? new OwnNorm(residuals -> job.ask(Rows.flatten(residuals)))
                : Criteria.named(norm),
            cutoff,
            freedom,
            start,
            global,
            direct,
            certify,
            limit);
  }

  private static Freedom freedom(Arguments given) {
    return new Freedom(given.flag("reflection"), given.flag("scale"), given.flag("translate"));
  }

  static Consumer<Job> statistics(Arguments given) {
    int d = given.integer("d");
    double[][] x = given.matrix("x", d);
    double[][] y = given.matrix("y", d);
    Statistics statistics = new Statistics(given.flag("global"), true, true);
    return job -> job.put("values", statistics.exact(x, y));
  }
}

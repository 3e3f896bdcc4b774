package org.normalign.internal.bound;

import org.normalign.internal.cost.Criteria;
import org.normalign.internal.cost.Criterion;
import org.normalign.internal.cost.Landscape;
import org.normalign.internal.cost.Loss;
import org.normalign.internal.cost.Minorant;
import org.normalign.internal.cost.PointCost;
import org.normalign.internal.cost.SpectralCost;
import org.normalign.internal.group.Descent;
import org.normalign.internal.group.Pose;
import org.normalign.internal.group.SlopedCost;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.problem.Freedom;
import org.normalign.internal.problem.LeastSquares;
import org.normalign.internal.problem.Problem;

/** Chooses the lower bounds that a problem admits, cheapest first. */
public final class Certifier {
  /** The relative gap in the reported value that a certificate aims for. */
  private static final double TARGET_GAP = 5e-5;

  public static final String CLOSED_FORM = "the closed form";

  /** A minimum, and a bound on the cost over the whole feasible set: NaN if none is known. */
  public record Certificate(Descent best, double bound) {}

  private final Problem problem;
  private final Criterion criterion;
  private final double cutoff;
  private final Relaxation relaxation;

  public Certifier(Problem problem, Criterion criterion, double cutoff) {
    this.problem = problem;
    this.criterion = criterion;
    this.cutoff = cutoff;
    relaxation = new Relaxation(problem);
  }

  /** A reported value this small is rounding error: the fit is exact. */
  public double negligible() {
    double size = Rows.norm(problem.a()) + Rows.norm(problem.b());
    return 1e-13 * size * (criterion.isSquared() ? 1 : Math.sqrt(problem.points()));
  }

  public Certificate certify(Descent found, Landscape landscape) {
    int d = problem.dimension();
    if (criterion.hasClosedForm()) {
      Pose best = new LeastSquares(problem).complete(Squares.identity(d));
      return new Certificate(found, landscape.value(best));
    }
    Freedom freedom = problem.freedom();
    if (freedom.scales() || freedom.translates() || !criterion.isConvex()) {
      return new Certificate(found, Double.NaN);
    }
    if (criterion.report(found.value()) <= negligible()) {
      return new Certificate(found, 0);
    }
    if (d == 1) {
      double other = landscape.value(Pose.of(new double[] {freedom.reflects() ? -1 : 1}, 1));
      return new Certificate(found, Math.min(other, landscape.value(Pose.of(new double[] {1}, 1))));
    }
    if (!(criterion instanceof Loss loss)) {
      SpectralCost cost = new SpectralCost(problem, Criterion.ITERATIONS);
      return tighten(cost, new SpectralRelaxation(problem), found, landscape, 0);
    }
    PointCost cost = new PointCost(problem, loss, cutoff);
    return tighten(
        cost, cost, found, landscape, loss.equals(Criteria.ROBUST) ? relaxation.chords() : 0);
  }

  private <C extends SlopedCost & Minorant, R extends SlopedCost & Minorant> Certificate tighten(
      C cost, R relaxed, Descent found, Landscape landscape, double known) {
    double enough = enough(found.value());
    double bound = Math.max(Math.max(0, known), relaxation.at(cost, found.pose()));
    if (bound < enough) {
      bound = Math.max(bound, relaxation.near(cost, found));
    }
    if (bound >= enough) {
      return new Certificate(found, bound);
    }
    if (problem.dimension() > 3) {
      return new Certificate(found, Math.max(bound, relaxation.solve(relaxed, found, enough)));
    }
    BranchAndBound search = new BranchAndBound(problem, cost, landscape, this::enough);
    bound = Math.max(bound, search.bound(found));
    return new Certificate(search.best(), bound);
  }

  private double enough(double cost) {
    return cost * Math.pow(1 - TARGET_GAP, criterion.isSquared() ? 2 : 1);
  }
}

package org.normalign.compare;

/** One line of the report. */
record Row(
    String what,
    Source source,
    double ours,
    double reference,
    double tolerance,
    Verdict verdict,
    String note) {
  /** Where a reference comes from. */
  enum Source {
    PUBLISHED,
    INDEPENDENT_R_REFERENCE,
    NONE
  }

  /** Only {@code MISMATCH} fails the run: a finding of the paper is reported, not enforced. */
  enum Verdict {
    AGREES,
    MISMATCH,
    NOT_COMPARED,
    REPRODUCED,
    INCONCLUSIVE,
    CONTRADICTED
  }

  static Row within(
      String what, Source source, double ours, double reference, double tolerance, String why) {
    boolean agrees = Math.abs(ours - reference) <= tolerance;
    return new Row(
        what, source, ours, reference, tolerance, agrees ? Verdict.AGREES : Verdict.MISMATCH, why);
  }

  static Row remark(String what, Source source, Verdict verdict, String note) {
    return new Row(what, source, Double.NaN, Double.NaN, Double.NaN, verdict, note);
  }
}

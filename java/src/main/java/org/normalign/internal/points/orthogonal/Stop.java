package org.normalign.internal.points.orthogonal;

/** Why a solver stopped. */
public enum Stop {
  CLOSED_FORM("solved in closed form"),
  TOLERANCE("the predicted improvement fell below the tolerance"),
  NO_DESCENT("no step lowers the cost at machine precision"),
  SETTLED("the consensus and the sets stopped moving"),
  POLL_SIZE("the poll size fell below 1e-10"),
  ITERATION_LIMIT("the iteration limit was reached"),
  NO_INLIERS("no more points agree than would by chance"),
  COLLAPSED("the scale has collapsed, so that all points land within the cutoff of each other");

  public final String reason;

  Stop(String reason) {
    this.reason = reason;
  }

  public boolean converged() {
    return this != ITERATION_LIMIT && this != NO_INLIERS && this != COLLAPSED;
  }
}

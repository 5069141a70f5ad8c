package org.hocsplit.problem;

/** What follows the predictor. */
public enum Scheme implements Choice {
    HOC,
    BP,
    BP_MC,
    BP_LOCAL
}

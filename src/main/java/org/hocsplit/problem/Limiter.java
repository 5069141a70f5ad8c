package org.hocsplit.problem;

/** The flux limiter. */
public enum Limiter implements Choice {
    NONE,
    TVB
}

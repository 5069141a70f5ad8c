package org.hocsplit.backend;

import java.util.List;

/**
 * One explicit stage: out = base + fromWeight (from - base) + Σ weight (extra - base) + dt R(from, time), where R is
 * the transport rate with closed walls. Written in differences, it keeps a constant exactly in any precision.
 *
 * @param out may be {@code base} or an extra, but not {@code from}
 * @param extras at most two
 * @param share the fraction of this stage's result that reaches the end of the step
 */
public record Stage(
        Field out, Field base, Field from, double fromWeight, List<Term> extras, double dt, double time, double share) {
    /** A field and its weight. */
    public record Term(Field field, double weight) {}
}

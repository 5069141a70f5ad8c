package org.hocsplit.problem;

import org.hocsplit.formula.Expr;

/** The condition at one end of an axis. */
public sealed interface Side {
    /** The conditions that need no formula. */
    enum Plain implements Side {
        PERIODIC,
        WALL,
        OUTFLOW
    }

    /** The end nodes are pinned to a formula of x, y and t. */
    record Value(Expr formula) implements Side {}

    /** Whether the end nodes are pinned. */
    default boolean pinned() {
        return this instanceof Value;
    }

    /** Whether mass can cross this side. */
    default boolean open() {
        return pinned() || this == Plain.OUTFLOW;
    }
}

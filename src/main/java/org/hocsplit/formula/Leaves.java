package org.hocsplit.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hocsplit.formula.Expr.Call;

/** Rewrites the leaves of a formula, and nothing else: no simplifying, so no change in rounding. */
public final class Leaves {
    private Leaves() {}

    public static Expr replace(Expr formula, UnaryOperator<Expr> replacement) {
        if (!(formula instanceof Call call)) {
            return replacement.apply(formula);
        }
        List<Expr> arguments = new ArrayList<>();
        for (Expr argument : call.arguments()) {
            arguments.add(replace(argument, replacement));
        }
        return new Call(call.op(), arguments);
    }
}

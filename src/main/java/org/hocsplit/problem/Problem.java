package org.hocsplit.problem;

import java.util.Map;
import org.hocsplit.formula.Expr;
import org.jspecify.annotations.Nullable;

/**
 * A validated case with its overrides applied: u_t + f_x + g_y = γx u_xx + γy u_yy + S on a grid. Arrays of node
 * values run row by row, with x fastest.
 *
 * @param y {@link Axis#FLAT} in 1D
 * @param diagnostics formulas whose integrals are recorded, in the order of the file
 */
public record Problem(
        CaseSource source,
        Overrides overrides,
        String description,
        Axis x,
        Axis y,
        double startTime,
        double endTime,
        Equation equation,
        Map<String, Expr> diagnostics,
        Map<String, GriddedField> fields,
        MethodRequest method) {

    /** The {@code [equation]} table, but for the diffusion, which the axes hold. Absent terms are zero. */
    public record Equation(
            Expr fluxX,
            Expr fluxY,
            Expr source,
            Expr initial,
            @Nullable Expr exact,
            Bounds bounds) {}

    public boolean twoDimensional() {
        return !y.flat();
    }

    public long nodes() {
        return (long) x.nodes() * y.nodes();
    }
}

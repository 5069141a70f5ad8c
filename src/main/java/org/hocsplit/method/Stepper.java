package org.hocsplit.method;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hocsplit.backend.Backend;
import org.hocsplit.backend.Correction;
import org.hocsplit.backend.Diffusion;
import org.hocsplit.backend.Discretisation;
import org.hocsplit.backend.Field;
import org.hocsplit.backend.Stage;
import org.hocsplit.backend.Stage.Term;
import org.hocsplit.backend.Tridiagonal;
import org.hocsplit.formula.Expr;
import org.hocsplit.problem.Axis;
import org.hocsplit.problem.Integrator;
import org.hocsplit.problem.Problem;
import org.hocsplit.problem.Scheme;
import org.jspecify.annotations.Nullable;

/** One time step of the scheme, as a sequence of backend operations: the predictor, then the corrector. */
public final class Stepper {
    private final Backend backend;
    private final Problem problem;
    private final Method method;
    private final Tridiagonal transportMatrix;
    private final @Nullable Field multiplier;

    /** The solution, then the working fields. Under bdf2 the first of those is the solution one step earlier. */
    private final List<Field> fields = new ArrayList<>();

    /** The backend must have been opened for {@link #discretise} of the same problem and method. */
    public Stepper(Backend backend, Problem problem, Method method) {
        this.backend = backend;
        this.problem = problem;
        this.method = method;
        transportMatrix = discretise(problem, method, List.of()).transportMatrix();
        for (int i = 0; i < integratorFields(method); i++) {
            fields.add(new Field(i));
        }
        multiplier = method.lagged() ? new Field(fields.size()) : null;
    }

    /** What a backend must provide for this method. */
    public static Discretisation discretise(Problem problem, Method method, List<List<Expr>> probes) {
        int count = integratorFields(method) + (method.lagged() ? 1 : 0);
        return new Discretisation(problem, method.order(), method.tvb(), count, probes);
    }

    private static int integratorFields(Method method) {
        return switch (method.integrator()) {
            case RK2 -> 2;
            case RK3 -> 3;
            case RK4, BDF2 -> 4;
        };
    }

    /** The field that now holds the solution. It changes from step to step. */
    public Field solution() {
        return fields.get(0);
    }

    /** The fields that the next step depends on, by lasting names. With the ledger, they are the method's state. */
    public Map<String, Field> state() {
        Map<String, Field> state = new LinkedHashMap<>();
        state.put("u", solution());
        if (method.integrator() == Integrator.BDF2) {
            state.put("previous", fields.get(1));
        }
        if (multiplier != null) {
            state.put("multiplier", multiplier);
        }
        return state;
    }

    /** Advances from {@code t} by {@code tau}. {@code lastTau} is the step before, or 0 at the start. */
    public void step(double t, double tau, double lastTau) {
        if (method.integrator() == Integrator.BDF2) {
            correct(bdf2(t, tau, lastTau == 0 ? 0 : tau / lastTau));
            return;
        }
        diffuseHalfStep(tau, t);
        double dt = tau / method.substeps();
        for (int k = 0; k < method.substeps(); k++) {
            rungeKutta(t + k * dt, dt);
        }
        diffuseHalfStep(tau, t + tau);
        backend.settle(0);
        correct(tau);
    }

    /** Crank-Nicolson over τ/2, factored by direction. */
    private void diffuseHalfStep(double tau, double pinTime) {
        if (problem.x().diffusion() == 0 && problem.y().diffusion() == 0 && multiplier == null) {
            return;
        }
        diffuse(tau / 4, tau / 2, multiplier, tau / 2, pinTime);
    }

    /** Solves into field 1, and makes that the solution. */
    private void diffuse(
            double implicitTime, double explicitTime, @Nullable Field forcing, double forcingWeight, double pinTime) {
        Diffusion step = new Diffusion(
                Tridiagonal.implicitDiffusion(diffusionNumber(problem.x(), implicitTime)),
                Tridiagonal.implicitDiffusion(diffusionNumber(problem.y(), implicitTime)),
                diffusionNumber(problem.x(), explicitTime),
                diffusionNumber(problem.y(), explicitTime),
                forcingWeight);
        backend.diffuse(step, solution(), forcing, fields.get(1));
        backend.pin(fields.get(1), pinTime, step.x(), step.y(), 1);
        promote(1);
    }

    private static double diffusionNumber(Axis axis, double time) {
        return axis.diffusion() * time / (axis.spacing() * axis.spacing());
    }

    private void rungeKutta(double t, double dt) {
        Field u = solution();
        Field a = fields.get(1);
        List<Term> none = List.of();
        if (method.integrator() == Integrator.RK2) {
            stage(new Stage(a, u, u, 0, none, dt, t, 0.5), t + dt);
            stage(new Stage(u, u, a, 0.5, none, dt / 2, t + dt, 1), t + dt);
            return;
        }
        Field b = fields.get(2);
        if (method.integrator() == Integrator.RK3) {
            stage(new Stage(a, u, u, 0, none, dt, t, 1.0 / 6), t + dt);
            stage(new Stage(b, u, a, 0.25, none, dt / 4, t + dt, 2.0 / 3), t + dt / 2);
            stage(new Stage(u, u, b, 2.0 / 3, none, 2 * dt / 3, t + dt / 2, 1), t + dt);
            return;
        }
        // Classical RK4, with the first three slopes recovered from the stage values. The last pin removes
        // whatever the earlier pins added to those.
        Field c = fields.get(3);
        stage(new Stage(a, u, u, 0, none, dt / 2, t, 1.0 / 3), t + dt / 2);
        stage(new Stage(b, u, a, 0, none, dt / 2, t + dt / 2, 2.0 / 3), t + dt / 2);
        stage(new Stage(c, u, b, 0, none, dt, t + dt / 2, 1.0 / 3), t + dt);
        List<Term> earlier = List.of(new Term(a, 1.0 / 3), new Term(b, 2.0 / 3));
        stage(new Stage(u, u, c, 1.0 / 3, earlier, dt / 6, t + dt, 1), t + dt);
    }

    private void stage(Stage stage, double pinTime) {
        backend.transport(stage);
        backend.pin(stage.out(), pinTime, transportMatrix, transportMatrix, stage.share());
    }

    /**
     * BDF2 with the transport extrapolated, for a step {@code ratio} times the last: 1 gives the usual weights and 0
     * gives backward Euler. Returns the weight w of the implicit terms.
     */
    private double bdf2(double t, double tau, double ratio) {
        double weight = tau * (1 + ratio) / (1 + 2 * ratio);
        double carry = ratio * ratio / (1 + 2 * ratio);
        Field u = solution();
        Field previous = fields.get(1);
        Field ahead = fields.get(2);
        Field drive = fields.get(3);
        backend.extrapolate(ahead, ratio, u, previous, 1, u);
        backend.extrapolate(
                drive, carry, u, previous, multiplier == null ? 0 : weight, multiplier == null ? u : multiplier);
        backend.transport(new Stage(drive, drive, ahead, 0, List.of(), weight, t + tau, 1));
        backend.returnWallFlux(ahead, t + tau, weight, drive);
        diffuse(weight, weight, drive, 1, t + tau);
        backend.settle(carry);
        return weight;
    }

    private void correct(double weight) {
        if (method.scheme() == Scheme.HOC || !problem.equation().bounds().any()) {
            return;
        }
        if (method.scheme() == Scheme.BP_LOCAL) {
            int spare = fields.size() - 1;
            backend.spill(solution(), fields.get(spare));
            promote(spare);
        }
        backend.correct(new Correction(solution(), multiplier, weight, method.scheme() != Scheme.BP));
    }

    /** Makes a working field the solution, and the old solution that working field. */
    private void promote(int position) {
        fields.set(position, fields.set(0, fields.get(position)));
    }
}

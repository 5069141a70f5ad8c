package org.hocsplit.method;

import static org.hocsplit.HocsplitException.Kind.BAD_INPUT;

import java.util.LinkedHashMap;
import java.util.Map;
import org.hocsplit.backend.Discretisation.Tvb;
import org.hocsplit.backend.Ledger;
import org.hocsplit.problem.Choice;
import org.hocsplit.problem.Integrator;
import org.hocsplit.problem.Scheme;

/** The numbers and words of a {@link SavedState}, and how the method's value types are entered there. */
record Notebook(Map<String, Double> numbers, Map<String, String> words) {
    static Notebook blank() {
        return new Notebook(new LinkedHashMap<>(), new LinkedHashMap<>());
    }

    static <T> T required(Map<String, T> entries, String name) {
        T entry = entries.get(name);
        if (entry == null) {
            throw BAD_INPUT.because("the checkpoint has no '" + name + "', so this version cannot continue it");
        }
        return entry;
    }

    Notebook put(String name, double value) {
        numbers.put(name, value);
        return this;
    }

    Notebook put(String name, boolean value) {
        return put(name, value ? 1 : 0);
    }

    Notebook put(String name, String value) {
        words.put(name, value);
        return this;
    }

    Notebook put(String name, Range range) {
        return put(name + ".low", range.low()).put(name + ".high", range.high());
    }

    Notebook put(String name, Rates rates) {
        return put(name + ".speed_x", rates.speedX())
                .put(name + ".speed_y", rates.speedY())
                .put(name + ".crossing", rates.crossing())
                .put(name + ".decay", rates.decay())
                .put(name + ".growth", rates.growth());
    }

    Notebook put(Method method) {
        Tvb tvb = method.tvb();
        if (tvb != null) {
            put("tvb.constant", tvb.constant()).put("tvb.speed_x", tvb.speedX()).put("tvb.speed_y", tvb.speedY());
        }
        return put("scheme", method.scheme().label())
                .put("integrator", method.integrator().label())
                .put("order", method.order())
                .put("substeps", method.substeps())
                .put("cutoff", method.cutoff());
    }

    Notebook put(Ledger ledger) {
        return put("ledger.expected_mass", ledger.expectedMass())
                .put("ledger.expected_mass_error", ledger.expectedMassError())
                .put("ledger.last_gain", ledger.lastGain())
                .put("ledger.peak_mass", ledger.peakMass())
                .put("ledger.shift", ledger.shift())
                .put("ledger.shift_change", ledger.shiftChange())
                .put("ledger.moved", ledger.moved())
                .put("ledger.infeasible", ledger.infeasible());
    }

    double number(String name) {
        return required(numbers, name);
    }

    long count(String name) {
        return (long) number(name);
    }

    boolean flag(String name) {
        return number(name) != 0;
    }

    String word(String name) {
        return required(words, name);
    }

    Range range(String name) {
        return new Range(number(name + ".low"), number(name + ".high"));
    }

    Rates rates(String name) {
        return new Rates(
                number(name + ".speed_x"),
                number(name + ".speed_y"),
                number(name + ".crossing"),
                number(name + ".decay"),
                number(name + ".growth"));
    }

    Method method() {
        return new Method(
                Choice.parse(Scheme.class, word("scheme"), "the checkpoint's scheme"),
                Choice.parse(Integrator.class, word("integrator"), "the checkpoint's integrator"),
                (int) count("order"),
                numbers.containsKey("tvb.constant")
                        ? new Tvb(number("tvb.constant"), number("tvb.speed_x"), number("tvb.speed_y"))
                        : null,
                (int) count("substeps"),
                flag("cutoff"));
    }

    Ledger ledger() {
        return new Ledger(
                number("ledger.expected_mass"),
                number("ledger.expected_mass_error"),
                number("ledger.last_gain"),
                number("ledger.peak_mass"),
                number("ledger.shift"),
                number("ledger.shift_change"),
                number("ledger.moved"),
                flag("ledger.infeasible"));
    }
}

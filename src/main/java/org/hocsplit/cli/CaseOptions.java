package org.hocsplit.cli;

import static org.hocsplit.HocsplitException.Kind.BAD_INPUT;
import static org.hocsplit.cli.Arguments.flag;
import static org.hocsplit.cli.Arguments.valued;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Option;
import org.hocsplit.problem.OptionText;
import org.hocsplit.problem.Overrides;

/**
 * The options that change a case, as given.
 *
 * @param options their text, by name
 * @param parameters those of {@code --set}
 */
record CaseOptions(Map<String, String> options, Map<String, String> parameters) {
    /** Declares them, but for those that a command declares itself with another meaning. */
    static List<Option> declared(String... except) {
        List<Option> all = List.of(
                valued("n", "N", "cells: N, or NXxNY; a case's own step is scaled with h"),
                valued("steps", "N", "the number of steps over the interval that is run"),
                valued("dt", "X", "the step's length"),
                valued("cfl", "C", "the step, as a CFL number"),
                valued("until", "T", "the end time; a case's own step is kept"),
                valued("substeps", "K", "transport steps in each step"),
                valued("scheme", "NAME", "hoc, bp, bp-mc or bp-local"),
                valued("integrator", "NAME", "rk2, rk3, rk4 or bdf2"),
                valued("order", "4|6", "of the transport derivative"),
                valued("limiter", "NAME", "none or tvb"),
                flag("cutoff", "do not carry the corrector's multiplier to the next step"),
                flag("auto", "ignore the case's [method] but for n, and choose"),
                valued("set", "NAME=VALUE", "override a parameter; repeatable"));
        return all.stream()
                .filter(option -> !List.of(except).contains(option.getLongOpt()))
                .toList();
    }

    /** Reads those that were given, but for the exceptions. */
    static CaseOptions of(Arguments arguments, String... except) {
        Map<String, String> options = arguments.given(declared(except));
        options.remove("set");
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String setting : arguments.values("set")) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
                throw BAD_INPUT.because("--set: '" + setting + "' is not NAME=VALUE, as in --set gamma=1e-3");
            }
            parameters.put(parts[0].strip(), parts[1].strip());
        }
        return new CaseOptions(options, parameters);
    }

    /** These options with one more, such as one size out of a list. */
    CaseOptions with(String name, String value) {
        Map<String, String> changed = new LinkedHashMap<>(options);
        changed.put(name, value);
        return new CaseOptions(changed, parameters);
    }

    Overrides overrides() {
        return OptionText.parse(options, parameters);
    }
}

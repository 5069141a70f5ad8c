package org.hocsplit.problem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tables of a case file, with every key known but no value read yet. */
record CaseFile(
        Section top,
        Section parameters,
        Section fields,
        Section domain,
        Section equation,
        Section boundary,
        Section diagnostics,
        Section method) {
    static final int MAX_PARAMETERS = 1000;
    static final int MAX_FIELDS = 32;
    static final int MAX_DIAGNOSTICS = 32;

    private static final List<String> TOP =
            List.of("description", "parameters", "fields", "domain", "equation", "boundary", "diagnostics", "method");

    private static final Map<String, List<String>> KEYS = Map.of(
            "domain",
            List.of("x", "y", "t"),
            "equation",
            List.of("initial", "flux_x", "flux_y", "source", "diffusion", "exact", "bounds"),
            "boundary",
            List.of("all", "left", "right", "bottom", "top"),
            "method",
            List.of(
                    "n",
                    "steps",
                    "dt",
                    "cfl",
                    "substeps",
                    "scheme",
                    "integrator",
                    "order",
                    "limiter",
                    "tvb_constant",
                    "tvb_speed",
                    "cutoff"));

    static CaseFile parse(CaseSource source) {
        Map<String, String> homes = new HashMap<>();
        KEYS.forEach((table, keys) -> keys.forEach(key -> homes.put(key, "it belongs in [" + table + "]")));
        homes.put("description", "it belongs above the first table");
        homes.put("flux", "did you mean 'flux_x' in [equation]?");
        Section top = Section.top(source.origin(), TomlText.parse(source)).only(TOP, homes);
        return new CaseFile(
                top,
                top.names("parameters", MAX_PARAMETERS),
                top.names("fields", MAX_FIELDS),
                fixed(top, "domain", homes),
                fixed(top, "equation", homes),
                fixed(top, "boundary", homes),
                top.names("diagnostics", MAX_DIAGNOSTICS),
                fixed(top, "method", homes));
    }

    /** The entry that states a side's condition, if the file has one. */
    Optional<Entry> side(String name) {
        return boundary.find(name).or(() -> boundary.find("all"));
    }

    private static Section fixed(Section top, String table, Map<String, String> homes) {
        return top.table(table).only(KEYS.getOrDefault(table, List.of()), homes);
    }
}

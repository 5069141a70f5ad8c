package org.hocsplit.method;

import java.util.List;
import java.util.stream.Stream;

/** All that planning settles: what a run starts from, or continues with. */
record Outline(Method method, Traits traits, Schedule schedule, List<String> reasons, Warnings warnings) {
    static Outline read(Notebook saved, List<String> warnings) {
        return new Outline(
                saved.method(),
                Traits.read(saved),
                new Schedule(saved),
                saved.word("reasons").lines().toList(),
                new Warnings(saved, warnings));
    }

    void save(Notebook notebook) {
        notebook.put(method).put("reasons", String.join("\n", reasons));
        traits.save(notebook);
        schedule.save(notebook);
        warnings.save(notebook);
    }

    Outline withReason(String reason) {
        List<String> more = Stream.concat(reasons.stream(), Stream.of(reason)).toList();
        return new Outline(method, traits, schedule, more, warnings);
    }

    Outline with(Method newMethod, Traits newTraits) {
        return new Outline(newMethod, newTraits, schedule, reasons, warnings);
    }
}

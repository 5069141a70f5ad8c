package org.hocsplit.problem;

import java.nio.file.Path;

/**
 * The decoded text of a case file. With the overrides, it is all that is needed to build the problem again.
 *
 * @param name the built-in name, or the file's name without its extension
 * @param origin how messages refer to the file
 * @param folder the absolute folder that paths in {@code [fields]} are relative to
 */
public record CaseSource(String name, String origin, String text, Path folder) {}

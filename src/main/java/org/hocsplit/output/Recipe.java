package org.hocsplit.output;

import java.util.Map;
import org.hocsplit.problem.CaseSource;

/**
 * What a run was asked to do. Options are kept as the user's text, whose meaning lasts from release to release.
 *
 * @param options those that change the case
 * @param device the options that choose the device
 * @param frames how many are saved after the start
 */
public record Recipe(
        CaseSource source,
        Map<String, String> options,
        Map<String, String> parameters,
        Map<String, String> device,
        int frames) {}

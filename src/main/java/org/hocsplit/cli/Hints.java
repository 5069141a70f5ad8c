package org.hocsplit.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Guesses what a mistyped word was meant to be. */
final class Hints {
    private Hints() {}

    static String orElse(String word, List<String> known, String otherwise) {
        String typed = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(name -> name.startsWith(typed) || distance(typed, name) <= 2)
                .min(Comparator.comparingInt(name -> name.startsWith(typed) ? 0 : distance(typed, name)))
                .map(name -> "did you mean '" + name + "'?")
                .orElse(otherwise);
    }

    private static int distance(String a, String b) {
        int[] row = java.util.stream.IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}

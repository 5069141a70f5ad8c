package org.hocsplit.backend.opencl;

import static org.hocsplit.HocsplitException.Kind.BAD_INPUT;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How many nodes the solves take at a time along x and along y. It changes the speed, and results by round-off. */
public record Tile(int width, int height) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,4})[xX](\\d{1,3})");

    /** Reads the value of {@code --tile}. */
    public static Tile parse(String text) {
        Matcher matcher = FORM.matcher(text.strip());
        if (!matcher.matches()) {
            throw BAD_INPUT.because(
                    "--tile: '" + text + "' is not WIDTHxHEIGHT; 'hocsplit bench --tune' finds the best");
        }
        return new Tile(Integer.parseInt(matcher.group(1)), Integer.parseInt(matcher.group(2)));
    }

    @Override
    public String toString() {
        return width + "x" + height;
    }
}

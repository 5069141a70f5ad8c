package org.hocsplit.output.picture;

/**
 * Draws level lines over a colour map. A pixel's distance from a line is its difference from the level over the slope
 * there, which gives smooth lines in one pass with no tracing.
 */
final class Contours {
    /** A level this near an end of the scale would trace the ripples on a plateau. */
    private static final double MARGIN = 0.02;

    /** A slope per pixel below this is a plateau's round-off, and has no line even if it lies on a level. */
    private static final double FLAT = 1e-5;

    private static final double OPACITY = 0.7;

    private final double first;
    private final double step;
    private final double halfWidth;

    /** A line of the given width in pixels at each tick of the scale, which has two at least. */
    Contours(Scale scale, double width) {
        first = scale.range().fraction(scale.ticks().get(0).at());
        step = scale.range().fraction(scale.ticks().get(1).at()) - first;
        halfWidth = width / 2;
    }

    void draw(float[] fractions, int[] colours, int width) {
        for (int start = width; start < fractions.length - width; start += width) {
            drawRow(fractions, colours, start, width);
        }
    }

    private void drawRow(float[] fractions, int[] colours, int start, int width) {
        double reach = halfWidth + 0.5;
        for (int p = start + 1; p < start + width - 1; p++) {
            double dx = (fractions[p + 1] - fractions[p - 1]) / 2;
            double dy = (fractions[p + width] - fractions[p - width]) / 2;
            double slopeSquared = dx * dx + dy * dy;
            if (slopeSquared > FLAT * FLAT) {
                double level = first + step * (int) ((fractions[p] - first) / step + 0.5);
                double gap = fractions[p] - level;
                if (gap * gap < reach * reach * slopeSquared && level > MARGIN && level < 1 - MARGIN) {
                    double cover = Math.min(1, reach - Math.abs(gap) / Math.sqrt(slopeSquared));
                    colours[p] = Palette.blend(colours[p], level < 0.65 ? 0xffffff : 0x202020, OPACITY * cover);
                }
            }
        }
    }
}

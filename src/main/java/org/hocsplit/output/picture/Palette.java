package org.hocsplit.output.picture;

import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;

/** The 256 colours of a GIF, chosen for a kind of figure, and the nearest of them to any other. */
final class Palette {
    private static final int SIZE = 256;
    private static final int GREYS = 16;
    private static final int WHITE = 0xffffff;

    private final int[] colours = new int[SIZE];

    /** By the top six bits of each channel: the index of the nearest colour plus one, or 0 if not yet sought. */
    private final short[] nearest = new short[1 << 18];

    private Palette() {
        for (int k = 0; k < GREYS; k++) {
            colours[k] = blend(WHITE, 0, k / (GREYS - 1.0));
        }
    }

    static Palette forMaps() {
        Palette palette = new Palette();
        for (int k = GREYS; k < SIZE; k++) {
            palette.colours[k] = Viridis.colour((k - GREYS) / (SIZE - GREYS - 1f));
        }
        return palette;
    }

    /** Blue on white, and red on any tint of that. */
    static Palette forCurves() {
        Palette palette = new Palette();
        for (int k = 0; k < SIZE - GREYS; k++) {
            int blue = blend(WHITE, Curve.BLUE.getRGB(), k % 16 / 15.0);
            int tint = k / 16;
            palette.colours[GREYS + k] = blend(blue, Curve.RED.getRGB(), tint / 14.0);
        }
        return palette;
    }

    /** Lays one RGB colour over another. */
    static int blend(int under, int over, double opacity) {
        int blended = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (under >> shift) & 255;
            blended |= (int) (from + opacity * (((over >> shift) & 255) - from) + 0.5) << shift;
        }
        return blended;
    }

    IndexColorModel model() {
        return new IndexColorModel(8, SIZE, colours, 0, false, -1, DataBuffer.TYPE_BYTE);
    }

    /** Converts {@code count} RGB values to indices. */
    void convert(int[] pixels, int from, byte[] indices, int to, int count) {
        for (int k = 0; k < count; k++) {
            int rgb = pixels[from + k];
            int key = ((rgb >> 6) & 0x3f000) | ((rgb >> 4) & 0xfc0) | ((rgb >> 2) & 0x3f);
            if (nearest[key] == 0) {
                nearest[key] = (short) (search(rgb) + 1);
            }
            indices[to + k] = (byte) (nearest[key] - 1);
        }
    }

    private int search(int rgb) {
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (int k = 0; k < SIZE; k++) {
            int red = ((rgb >> 16) & 255) - (colours[k] >> 16);
            int green = ((rgb >> 8) & 255) - ((colours[k] >> 8) & 255);
            int blue = (rgb & 255) - (colours[k] & 255);
            int distance = red * red + green * green + blue * blue;
            if (distance < least) {
                least = distance;
                best = k;
            }
        }
        return best;
    }
}

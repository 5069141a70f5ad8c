package org.hocsplit.output.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Writes an RGB image as a PNG. ImageIO tries five filters on each row, which in a new JVM takes twice as long. */
final class Png {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};

    /** Eight bits a channel, RGB, and the one kind of compression and of filtering, not interlaced. */
    private static final byte[] FORMAT = {8, 2, 0, 0, 0};

    /** 300 dpi. */
    private static final int PIXELS_PER_METRE = 11811;

    /** The highest of zlib's quick levels. */
    private static final int LEVEL = 3;

    private Png() {}

    static void write(BufferedImage image, Path file) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(13).putInt(image.getWidth()).putInt(image.getHeight());
        ByteBuffer density = ByteBuffer.allocate(9).putInt(PIXELS_PER_METRE).putInt(PIXELS_PER_METRE);
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(SIGNATURE);
            out.write(chunk("IHDR", header.put(FORMAT).array()));
            out.write(chunk("pHYs", density.put((byte) 1).array()));
            out.write(chunk("IDAT", compress(Sheet.pixels(image), image.getWidth())));
            out.write(chunk("IEND", new byte[0]));
        }
    }

    private static byte[] compress(int[] pixels, int width) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(LEVEL);
        try (OutputStream out = new DeflaterOutputStream(bytes, deflater, 1 << 16)) {
            // The first byte of a row stays 0, for no filter: a figure has few colours, and they repeat as they are.
            byte[] row = new byte[1 + 3 * width];
            for (int start = 0; start < pixels.length; start += width) {
                unpack(pixels, start, row);
                out.write(row);
            }
        } finally {
            deflater.end();
        }
        return bytes.toByteArray();
    }

    private static void unpack(int[] pixels, int start, byte[] row) {
        int next = start;
        for (int k = 1; k < row.length; k += 3) {
            int rgb = pixels[next++];
            row[k] = (byte) (rgb >> 16);
            row[k + 1] = (byte) (rgb >> 8);
            row[k + 2] = (byte) rgb;
        }
    }

    private static byte[] chunk(String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
        chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), 4, data.length + 4);
        return chunk.putInt((int) checksum.getValue()).array();
    }
}

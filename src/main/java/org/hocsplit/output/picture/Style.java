package org.hocsplit.output.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;

/** How a curve is stroked and marked. */
enum Style {
    SOLID,
    DASHED,
    DOTTED,
    CIRCLES,
    SQUARES;

    private static final double MARKER = 7;

    /** Joins points on the sheet, breaking at a y that is NaN. A point with no neighbour is marked in any style. */
    void draw(Graphics2D pen, Color colour, double[] x, double[] y) {
        pen.setColor(colour);
        Path2D path = new Path2D.Double();
        for (int i = 0; i < x.length; i++) {
            if (Double.isNaN(y[i])) {
                continue;
            }
            boolean first = i == 0 || Double.isNaN(y[i - 1]);
            boolean last = i == x.length - 1 || Double.isNaN(y[i + 1]);
            if (first) {
                path.moveTo(x[i], y[i]);
            } else {
                path.lineTo(x[i], y[i]);
            }
            if (marked() || (first && last)) {
                mark(pen, x[i], y[i]);
            }
        }
        pen.setStroke(stroke());
        pen.draw(path);
    }

    /** Draws a sample of the style for a legend. */
    void drawKey(Graphics2D pen, Color colour, double x, double y, double length) {
        pen.setColor(colour);
        pen.setStroke(stroke());
        pen.draw(new Line2D.Double(x, y, x + length, y));
        if (marked()) {
            mark(pen, x + length / 2, y);
        }
    }

    private boolean marked() {
        return this == CIRCLES || this == SQUARES;
    }

    private void mark(Graphics2D pen, double x, double y) {
        pen.fill(
                this == SQUARES
                        ? new Rectangle2D.Double(x - MARKER / 2, y - MARKER / 2, MARKER, MARKER)
                        : new Ellipse2D.Double(x - MARKER / 2, y - MARKER / 2, MARKER, MARKER));
    }

    private BasicStroke stroke() {
        if (this == DASHED || this == DOTTED) {
            float[] dashes = this == DASHED ? new float[] {6, 5} : new float[] {2, 3};
            return new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL, 1, dashes, 0);
        }
        return new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL);
    }
}

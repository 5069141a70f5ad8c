package org.hocsplit.output.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Fills the box of some {@link Axes} with curves and their legend. XChart is given the unit square and draws no axes:
 * so all figures share one style of axis, and no magnitude of data can upset its search for ticks.
 */
final class LinePlot {
    private static final Color GRID = new Color(0xe6e6e6);
    private static final Color CLEAR = new Color(0, true);

    private LinePlot() {}

    static void draw(Sheet sheet, Axes axes, List<Curve> curves, LegendPosition legend) {
        Rectangle box = axes.box();
        drawGrid(sheet, axes);
        XYChart chart = new XYChart(box.width, box.height);
        style(chart.getStyler());
        chart.getStyler().setLegendPosition(legend).setLegendVisible(curves.size() > 1);
        for (Curve curve : curves) {
            double[] y = fractions(curve.y(), axes.y().range());
            if (!Range.of(y).empty()) {
                style(
                        chart.addSeries(
                                curve.name(), fractions(curve.x(), axes.x().range()), y),
                        curve);
            }
        }
        if (!chart.getSeriesMap().isEmpty()) {
            Graphics2D pen = sheet.within(box);
            chart.paint(pen, box.width, box.height);
            pen.dispose();
        }
    }

    /** The place where a legend hides least of the curves. */
    static LegendPosition clearestPlace(Axes axes, List<Curve> curves) {
        LegendPosition[] places = {
            LegendPosition.InsideNE, LegendPosition.InsideNW, LegendPosition.InsideSE, LegendPosition.InsideSW
        };
        double wide = 140.0 / axes.box().width;
        double high = (20.0 + 24 * curves.size()) / axes.box().height;
        int[] hidden = new int[places.length];
        for (Curve curve : curves) {
            double[] x = fractions(curve.x(), axes.x().range());
            double[] y = fractions(curve.y(), axes.y().range());
            int pieces = 1 + 200 / Math.max(1, x.length);
            for (int k = 0; k < (x.length - 1) * pieces; k++) {
                int i = k / pieces;
                double along = (double) (k % pieces) / pieces;
                double px = x[i] + along * (x[i + 1] - x[i]);
                double py = y[i] + along * (y[i + 1] - y[i]);
                if (Math.min(px, 1 - px) < wide && Math.min(py, 1 - py) < high) {
                    hidden[(px < 0.5 ? 1 : 0) + (py < 0.5 ? 2 : 0)]++;
                }
            }
        }
        int best = 0;
        for (int place = 1; place < places.length; place++) {
            best = hidden[place] < hidden[best] ? place : best;
        }
        return places[best];
    }

    private static void drawGrid(Sheet sheet, Axes axes) {
        Rectangle box = axes.box();
        sheet.fill(Color.WHITE, box.x, box.y, box.width, box.height);
        for (Scale.Tick tick : axes.x().ticks()) {
            double at = box.width * axes.x().range().fraction(tick.at());
            if (!tick.text().isEmpty() && at > 1 && at < box.width - 1) {
                sheet.fill(GRID, box.x + at - 0.5, box.y, 1, box.height);
            }
        }
        for (Scale.Tick tick : axes.y().ticks()) {
            double at = box.height * (1 - axes.y().range().fraction(tick.at()));
            if (!tick.text().isEmpty() && at > 1 && at < box.height - 1) {
                sheet.fill(GRID, box.x, box.y + at - 0.5, box.width, 1);
            }
        }
    }

    /** Values far off the scale are brought nearer, since dashing a line of astronomic length never ends. */
    private static double[] fractions(double[] values, Range range) {
        double[] fractions = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            fractions[i] =
                    Double.isFinite(values[i]) ? Math.max(-2, Math.min(3, range.fraction(values[i]))) : Double.NaN;
        }
        return fractions;
    }

    private static void style(XYStyler styler) {
        styler.setXAxisMin(0.0).setXAxisMax(1.0).setYAxisMin(0.0).setYAxisMax(1.0);
        styler.setAxisTicksVisible(false).setAxisTitlesVisible(false).setPlotGridLinesVisible(false);
        styler.setPlotMargin(0).setPlotContentSize(1).setChartPadding(0);
        styler.setChartTitleVisible(false).setPlotBorderVisible(false);
        styler.setChartBackgroundColor(CLEAR).setPlotBackgroundColor(CLEAR);
        styler.setLegendFont(Sheet.SMALL).setLegendPadding(7).setLegendSeriesLineLength(30);
        styler.setLegendBackgroundColor(new Color(0xd9ffffff, true)).setLegendBorderColor(Color.LIGHT_GRAY);
        styler.setMarkerSize(7);
    }

    private static void style(XYSeries series, Curve curve) {
        series.setMarkerColor(curve.colour()).setLineColor(curve.colour());
        series.setMarker(
                switch (curve.style()) {
                    case CIRCLES -> SeriesMarkers.CIRCLE;
                    case SQUARES -> SeriesMarkers.SQUARE;
                    default -> curve.x().length == 1 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE;
                });
        series.setLineStyle(
                switch (curve.style()) {
                    case DASHED -> dashes(6, 4);
                    case DOTTED -> dashes(2, 3);
                    case BAND -> solid(5);
                    default -> solid(2);
                });
    }

    private static BasicStroke solid(float width) {
        return new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
    }

    private static BasicStroke dashes(float on, float off) {
        return new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {on, off}, 0);
    }
}

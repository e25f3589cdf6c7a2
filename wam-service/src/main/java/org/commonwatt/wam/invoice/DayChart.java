package org.commonwatt.wam.invoice;

import static org.commonwatt.wam.invoice.PdfPages.LEFT;
import static org.commonwatt.wam.invoice.PdfPages.RIGHT;
import static org.commonwatt.wam.invoice.TextStyle.SMALL;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.wam.invoice.internal.Invoice;

/** Bars of the energy that a member bought and sold on each day. The two colours also differ in grey. */
final class DayChart {
    private static final int BOUGHT = 0x00639c;
    private static final int SOLD = 0xf0b429;
    private static final float HEIGHT = 66;
    private static final float PLOT_LEFT = LEFT + 30;

    private DayChart() {}

    /** Draws nothing if nothing was shared. */
    static void draw(PdfPages pages, List<Invoice.Day> days) throws IOException {
        BigDecimal peakKwh = days.stream()
                .flatMap(day -> Stream.of(day.boughtKwh(), day.soldKwh()))
                .reduce(BigDecimal.ZERO, BigDecimal::max);
        if (peakKwh.signum() == 0) {
            return;
        }
        pages.skip(14);
        pages.need(HEIGHT + 36);
        pages.text(TextStyle.STRONG, LEFT, pages.y() + 9, "Shared energy by day, in kWh");
        legend(pages, RIGHT - 104, BOUGHT, "Bought");
        legend(pages, RIGHT - 44, SOLD, "Sold");
        float base = pages.y() + 22 + HEIGHT;
        BigDecimal topKwh = roundUp(peakKwh);
        for (int half = 0; half <= 2; half++) {
            float y = base - half * HEIGHT / 2;
            String label = Printed.number(
                    topKwh.multiply(BigDecimal.valueOf(half * 5L, 1)).stripTrailingZeros());
            pages.fill(TextStyle.RULE, PLOT_LEFT, y, RIGHT - PLOT_LEFT, 0.5f);
            pages.text(SMALL, PLOT_LEFT - 5 - SMALL.width(label), y + 3, label);
        }
        float step = (RIGHT - PLOT_LEFT) / days.size();
        float pointsPerKwh = HEIGHT / topKwh.floatValue();
        for (int k = 0; k < days.size(); k++) {
            Invoice.Day day = days.get(k);
            float middle = PLOT_LEFT + (k + 0.5f) * step;
            bar(
                    pages,
                    BOUGHT,
                    middle - 0.36f * step,
                    base,
                    0.36f * step,
                    day.boughtKwh().floatValue() * pointsPerKwh);
            bar(pages, SOLD, middle, base, 0.36f * step, day.soldKwh().floatValue() * pointsPerKwh);
            String label = String.valueOf(day.date().getDayOfMonth());
            pages.text(SMALL.sized(6.5f), middle - SMALL.sized(6.5f).width(label) / 2, base + 10, label);
        }
        pages.skip(HEIGHT + 36);
    }

    private static void bar(PdfPages pages, int colour, float x, float base, float width, float height)
            throws IOException {
        if (height > 0) {
            pages.fill(colour, x, base - height, width, height);
        }
    }

    private static void legend(PdfPages pages, float x, int colour, String name) throws IOException {
        pages.fill(colour, x, pages.y() + 3, 7, 7);
        pages.text(SMALL, x + 11, pages.y() + 9, name);
    }

    /** To one significant digit. */
    private static BigDecimal roundUp(BigDecimal value) {
        return value.round(new MathContext(1, RoundingMode.UP));
    }
}

package org.commonwatt.wam.invoice;

import static org.commonwatt.wam.invoice.PdfPages.LEFT;
import static org.commonwatt.wam.invoice.PdfPages.RIGHT;
import static org.commonwatt.wam.invoice.TextStyle.BODY;
import static org.commonwatt.wam.invoice.TextStyle.SMALL;
import static org.commonwatt.wam.invoice.TextStyle.STRONG;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.List;
import org.commonwatt.wam.invoice.internal.Invoice;

/** An invoice's lines and totals. Amounts are positive if they add to what is due, whichever side owes it. */
final class InvoiceTable {
    /** The right edges of description, quantity, unit price, VAT and amount. */
    private static final float[] EDGES = {RIGHT - 276, RIGHT - 186, RIGHT - 118, RIGHT - 76, RIGHT};

    private static final float TOTALS_LEFT = RIGHT - 276;
    private static final float PADDING = 3.5f;

    private final PdfPages pages;
    private final Invoice invoice;

    InvoiceTable(PdfPages pages, Invoice invoice) {
        this.pages = pages;
        this.invoice = invoice;
    }

    void draw() throws IOException {
        pages.need(70);
        head();
        for (Invoice.Line line : invoice.lines()) {
            line(line, "");
        }
        YearMonth last = null;
        for (Invoice.Line line : invoice.corrections()) {
            line(line, line.month().equals(last) ? "" : "Correction for " + Printed.month(line.month()));
            last = line.month();
        }
        totals();
    }

    private void head() throws IOException {
        String currency = " (" + invoice.currency() + ")";
        pages.row(cells(SMALL, "Description", "Quantity", "Price" + currency, "VAT", "Amount" + currency));
        pages.skip(PADDING);
        pages.rule(TextStyle.DARK, LEFT);
    }

    private void line(Invoice.Line line, String heading) throws IOException {
        TextBlock[] cells = cells(
                BODY,
                line.text(),
                line.quantity() == null ? "" : Printed.number(line.quantity()) + " " + line.unit(),
                line.unitPrice() == null ? "" : Printed.number(line.unitPrice()),
                Printed.percent(line.vatPercent()),
                signed(line.amount()));
        if (pages.need(PdfPages.height(cells) + 2 * PADDING + (heading.isEmpty() ? 0 : 24))) {
            head();
            if (!line.month().equals(invoice.month()) && heading.isEmpty()) {
                heading("Correction for " + Printed.month(line.month()) + ", continued");
            }
        }
        if (!heading.isEmpty()) {
            heading(heading);
        }
        pages.skip(PADDING);
        pages.row(cells);
        pages.skip(PADDING);
        pages.rule(TextStyle.RULE, LEFT);
    }

    private void heading(String text) throws IOException {
        pages.skip(9);
        pages.row(TextBlock.left(LEFT, RIGHT).add(STRONG, text));
    }

    private void totals() throws IOException {
        List<Invoice.VatSum> rates = invoice.vat();
        pages.need(50 + rates.size() * (BODY.lineHeight() + 2));
        pages.skip(6);
        total(BODY, "Total before VAT", invoice.net());
        for (Invoice.VatSum rate : rates) {
            total(
                    BODY,
                    "VAT " + Printed.percent(rate.percent()) + (rate.onSales() ? " on sales of " : " on ")
                            + signed(rate.net()),
                    rate.vat());
        }
        pages.skip(2);
        pages.rule(TextStyle.DARK, TOTALS_LEFT);
        pages.skip(4);
        total(
                STRONG.sized(10),
                (isCredit() ? "Total credit" : "Total due") + " in " + invoice.currency(),
                invoice.total());
    }

    private void total(TextStyle style, String name, BigDecimal amount) throws IOException {
        pages.row(
                TextBlock.left(TOTALS_LEFT, RIGHT - 110).add(style, name),
                TextBlock.right(RIGHT - 104, RIGHT).addWhole(style, signed(amount)));
        pages.skip(2);
    }

    private static TextBlock[] cells(TextStyle style, String... texts) {
        TextBlock[] cells = new TextBlock[texts.length];
        cells[0] = TextBlock.left(LEFT, EDGES[0]).add(style, texts[0]);
        for (int k = 1; k < texts.length; k++) {
            cells[k] = TextBlock.right(EDGES[k - 1] + 6, EDGES[k]).addWhole(style, texts[k]);
        }
        return cells;
    }

    private boolean isCredit() {
        return invoice.kind() == Invoice.Kind.CREDIT_NOTE;
    }

    private String signed(BigDecimal owedToMember) {
        return Printed.number(isCredit() ? owedToMember : owedToMember.negate());
    }
}

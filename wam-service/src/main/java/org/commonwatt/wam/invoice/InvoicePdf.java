package org.commonwatt.wam.invoice;

import static java.util.Objects.requireNonNullElse;
import static org.commonwatt.wam.invoice.PdfPages.LEFT;
import static org.commonwatt.wam.invoice.PdfPages.RIGHT;
import static org.commonwatt.wam.invoice.TextStyle.BODY;
import static org.commonwatt.wam.invoice.TextStyle.SMALL;
import static org.commonwatt.wam.invoice.TextStyle.STRONG;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.commonwatt.wam.invoice.internal.Invoice;

/** Lays out an invoice or credit note on A4, with the recipient where an envelope has its window. */
final class InvoicePdf {
    private static final float MIDDLE = 316;
    private static final float WINDOW_TOP = 150;
    private static final float PADDING = 12;

    private final Invoice invoice;
    private final PdfPages pages;

    private InvoicePdf(Invoice invoice, PdfPages pages) {
        this.invoice = invoice;
        this.pages = pages;
    }

    /** The same invoice gives the same bytes. One is made at a time, since all share the fonts. */
    static synchronized byte[] render(Invoice invoice) {
        try (PDDocument document = new PDDocument()) {
            String title = kind(invoice) + " " + requireNonNullElse(invoice.number(), "(draft)");
            document.getDocumentInformation().setTitle(title);
            document.getDocumentInformation().setCreator("Commonwatt");
            document.getDocumentCatalog().setLanguage("en");
            // In place of the time, from which PDFBox would make the file's id.
            document.setDocumentId((long) invoice.file().hashCode());
            PdfPages pages = new PdfPages(document);
            new InvoicePdf(invoice, pages).draw();
            pages.finish(title + " · " + Printed.month(invoice.month()) + " · " + issuerName(invoice), invoice.draft());
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            document.save(bytes);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void draw() throws IOException {
        letterhead();
        pages.skip(Math.max(18, WINDOW_TOP - pages.y()));
        recipientAndFacts();
        pages.skip(20);
        summary();
        pages.skip(20);
        new InvoiceTable(pages, invoice).draw();
        DayChart.draw(pages, invoice.days());
        pages.skip(10);
        for (String note : invoice.notes()) {
            pages.row(TextBlock.left(LEFT, RIGHT).add(BODY.sized(8), note));
            pages.skip(3);
        }
        pages.row(TextBlock.left(LEFT, RIGHT)
                .add(
                        SMALL,
                        "This covers only what the community bills; a retailer bills its own part separately."
                                + " Prices are before VAT, and those of energy are means over the month."));
    }

    private void letterhead() throws IOException {
        Invoice.Party issuer = invoice.issuer();
        TextBlock from =
                TextBlock.left(LEFT, MIDDLE + 30).add(STRONG.sized(12).in(TextStyle.DARK), issuerName(invoice));
        from.add(SMALL.sized(8), String.join(", ", issuer.address())).add(SMALL.sized(8), issuer.email());
        from.add(SMALL.sized(8), issuer.vatId() == null ? null : "VAT ID " + issuer.vatId());
        TextBlock title =
                TextBlock.right(MIDDLE + 40, RIGHT).add(STRONG.sized(22).in(TextStyle.DARK), kind(invoice));
        pages.row(from, invoice.draft() ? title.add(STRONG.in(0xb3261e), "Draft: not issued, do not pay") : title);
    }

    private void recipientAndFacts() throws IOException {
        Invoice.Party recipient = invoice.recipient();
        TextBlock to = TextBlock.left(LEFT, MIDDLE - 24).add(STRONG.sized(10), recipientName());
        recipient.address().forEach(line -> to.add(BODY.sized(10), line));
        to.add(SMALL, recipient.vatId() == null ? null : "VAT ID " + recipient.vatId());
        TextBlock names = TextBlock.left(MIDDLE, MIDDLE + 70);
        TextBlock values = TextBlock.left(MIDDLE + 70, RIGHT);
        String[][] facts = {
            {"Number", requireNonNullElse(invoice.number(), "None yet")},
            {"Date", Printed.day(invoice.date())},
            {"Period", "1 to " + Printed.day(invoice.month().atEndOfMonth())},
            {"Member", invoice.prosumer() + (invoice.household() > 1 ? " (household " + invoice.household() + ")" : "")
            },
            {"Community", invoice.community()}
        };
        for (String[] fact : facts) {
            names.add(BODY.in(TextStyle.SOFT), fact[0]);
            values.add(BODY, fact[1]);
            names.padTo(values);
        }
        pages.row(to, names, values);
    }

    /** What is due and the saving, each in a box. */
    private void summary() throws IOException {
        BigDecimal saving = invoice.saving();
        float dueRight = saving == null ? RIGHT : RIGHT - 160;
        TextBlock due = due(TextBlock.left(LEFT + PADDING, dueRight - PADDING));
        TextBlock saved = TextBlock.left(dueRight + 10 + PADDING, RIGHT - PADDING);
        if (saving != null) {
            boolean gain = saving.signum() >= 0;
            saved.add(BODY.in(TextStyle.SOFT), gain ? "Sharing saved you" : "Sharing cost you")
                    .addWhole(STRONG.sized(18).in(gain ? 0x0b6b45 : 0x8a5200), money(saving.abs()))
                    .add(BODY.sized(8), "this month, against your retailer alone.")
                    .add(
                            BODY.sized(8),
                            invoice.savingEstimated() ? "This is an estimate, for lack of readings." : null);
        }
        float height = PdfPages.height(due, saved) + 2 * PADDING - 3;
        pages.need(height + 3);
        pages.fill(0xf3f6f7, LEFT, pages.y(), dueRight - LEFT, height);
        if (saving != null) {
            pages.fill(saving.signum() >= 0 ? 0xe8f5ee : 0xfdf4df, dueRight + 10, pages.y(), 150, height);
        }
        pages.skip(PADDING - 2);
        pages.row(due, saved);
        pages.skip(PADDING - 1);
    }

    private TextBlock due(TextBlock block) {
        int sign = invoice.total().signum();
        block.add(BODY.in(TextStyle.SOFT), sign > 0 ? "Amount due to you" : "Amount due")
                .addWhole(
                        STRONG.sized(18).in(TextStyle.DARK),
                        money(invoice.total().abs()));
        if (sign == 0) {
            return block.add(BODY, "There is nothing to pay.");
        }
        String by = " by " + Printed.day(invoice.dueDate()) + ".";
        String iban = (sign > 0 ? invoice.recipient() : invoice.issuer()).iban();
        String ask = invoice.draft() ? "You would pay " : "Please pay ";
        block.add(BODY, sign > 0 ? issuerName(invoice) + " pays you" + by : ask + issuerName(invoice) + by);
        if (iban != null) {
            block.add(BODY, (sign > 0 ? "Your account: " : "IBAN: ") + Printed.iban(iban));
        } else if (sign > 0) {
            block.add(BODY, "Please tell us your account number.");
        }
        return block.add(BODY, invoice.draft() ? null : "Reference: " + invoice.number());
    }

    private String money(BigDecimal amount) {
        return Printed.number(amount) + " " + invoice.currency();
    }

    private String recipientName() {
        return requireNonNullElse(invoice.recipient().name(), "Member " + invoice.prosumer());
    }

    private static String issuerName(Invoice invoice) {
        return requireNonNullElse(invoice.issuer().name(), "Community " + invoice.community());
    }

    private static String kind(Invoice invoice) {
        return invoice.kind() == Invoice.Kind.CREDIT_NOTE ? "Credit note" : "Invoice";
    }
}

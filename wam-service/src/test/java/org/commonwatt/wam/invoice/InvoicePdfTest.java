package org.commonwatt.wam.invoice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.junit.jupiter.api.Test;

class InvoicePdfTest {
    private final SampleInvoice sample = new SampleInvoice();

    @Test
    void anInvoiceShowsWhatTheMemberPaysAsPositive() throws IOException {
        assertThat(text("invoice"))
                .contains(
                        "Energiegemeinschaft Süd",
                        "VAT ID ATU12345678",
                        "Zoë Müller Mühlgasse 12/3 8020 Graz",
                        "1 to 30 June 2030",
                        "Shared energy bought 142.310 kWh 0.1650 20% 23.48",
                        "Shared energy sold 61.200 kWh 0.1420 0% -8.69",
                        "Total before VAT 22.67 VAT 0% on -8.69 0.00 VAT 20% on 31.36 6.27 Total due in EUR 28.94",
                        "Amount due 28.94 EUR Please pay Energiegemeinschaft Süd by 17 July 2030.",
                        "IBAN: AT61 1904 3002 3457 3201 Reference: 2030-0042",
                        "Sharing saved you 14.27 EUR",
                        "Shared energy by day",
                        "Some readings were estimated.",
                        "Page 1 of 1")
                .doesNotContainIgnoringCase("draft");
    }

    @Test
    void aCreditNoteIsPaidToTheMembersAccount() throws IOException {
        sample.lines.add(SampleInvoice.line(Invoice.Item.PAYBACK, "Payback", "1", "1", 0, "1263.50"));
        sample.saving = new BigDecimal("-0.40");
        assertThat(text("credit-note"))
                .contains(
                        "Credit note",
                        "Amount due to you 1 234.56 EUR Energiegemeinschaft Süd pays you",
                        "Your account: DE89 3704",
                        "20% -23.48",
                        "Sharing cost you 0.40 EUR")
                .doesNotContain("AT61");
    }

    @Test
    void aDraftNeedsNoNamesAndIsMarked() throws IOException {
        sample.number = null;
        sample.issuer = Invoice.Party.UNKNOWN;
        sample.recipient = Invoice.Party.UNKNOWN;
        sample.saving = null;
        assertThat(text("draft"))
                .contains("Draft: not issued, do not pay", "Member m-012", "Community south")
                .doesNotContain("null", "Reference", "Sharing saved");
    }

    @Test
    void europeanNamesPrintAsTheyAreWritten() throws IOException {
        List<String> names = List.of(
                "Łukasz Żółć-Dvořák, Ștefan Țăran",
                "Þórður Ægisson, Ġużeppi Ħili, Şükrü Işık",
                "Őrs Szűcs, Ķēniņš, Čáhppes Ŋuolja, Griffith",
                "Ευάγγελος Παπαδόπουλος",
                "Їжакевич Ґалина, Ђорђе Љубић, Ѓорѓи",
                "ნინო ბერიძე",
                "Արամ Խաչատրյան");
        String all = String.join(" ", names);
        sample.recipient = new Invoice.Party(Normalizer.normalize(all, Normalizer.Form.NFD), names, null, null, null);
        assertThat(text("names")).contains(all + " " + all);
    }

    @Test
    void aCharacterWithNoGlyphIsReplaced() throws IOException {
        sample.recipient = SampleInvoice.party("Li 李\tＷ\u200be\u0000i \ud800 Ნ", null);
        assertThat(text("no-glyph")).contains("Li \ufffd We i \ufffd ნ");
    }

    @Test
    void longTextsAndManyLinesRunOntoFurtherPages() throws IOException {
        String wide = "Wolfeschlegelsteinhausenbergerdorff-Þórðardóttir von und zu Łęczyca ".repeat(3);
        sample.issuer = new Invoice.Party(wide, List.of(wide, "W".repeat(200)), null, null, null);
        sample.recipient = new Invoice.Party(wide, List.of("W".repeat(200), wide), null, null, null);
        sample.prosumer = "AT0030000000000000000000000123456".repeat(2);
        sample.lines.add(SampleInvoice.line(
                Invoice.Item.CHARGE, "levy ".repeat(700), "123456789.123", "1", 20, "-123456789012.00"));
        for (int k = 0; k < 50; k++) {
            sample.corrections.add(new Invoice.Line(
                    SampleInvoice.JUNE.minusMonths(1),
                    Invoice.Item.CHARGE,
                    "Charge " + k + ".",
                    null,
                    null,
                    null,
                    BigDecimal.TEN,
                    new BigDecimal("-1.00")));
        }
        String text = text("long");
        assertThat(text).contains("Correction for May 2030, continued", "123 456 789 012.00", "Page 4 of");
        assertThat(text.split("levy", -1)).hasSize(701);
        assertThat(sample.corrections).allSatisfy(line -> assertThat(text).containsOnlyOnce(line.text()));
    }

    @Test
    void theSameInvoiceGivesTheSameSmallFile() {
        byte[] first = InvoicePdf.render(sample.build());
        assertThat(InvoicePdf.render(sample.build())).isEqualTo(first).hasSizeLessThan(50_000);
    }

    /** Also checks that all fonts are embedded, and that no text leaves the margins or covers other text. */
    private String text(String name) throws IOException {
        byte[] pdf = InvoicePdf.render(sample.build());
        String folder = System.getProperty("commonwatt.test.screenshots");
        if (folder != null) {
            Files.write(Files.createDirectories(Path.of(folder)).resolve(name + ".pdf"), pdf);
        }
        try (PDDocument document = Loader.loadPDF(pdf)) {
            PDResources resources = document.getPage(0).getResources();
            for (COSName font : resources.getFontNames()) {
                assertThat(resources.getFont(font).isEmbedded()).isTrue();
            }
            return new CheckingStripper()
                    .getText(document)
                    .replaceAll("[\\s\\h]+", " ")
                    .replaceAll("(?<=\\p{L})- ", "-");
        }
    }

    private static final class CheckingStripper extends PDFTextStripper {
        private record Run(int page, float left, float right, float baseline, String text) {}

        private final List<Run> runs = new ArrayList<>();

        @Override
        protected void writeString(String text, List<TextPosition> letters) throws IOException {
            super.writeString(text, letters);
            TextPosition first = letters.get(0);
            if (first.getFontSize() > 100) {
                return;
            }
            Run run = new Run(
                    getCurrentPageNo(),
                    first.getX(),
                    letters.get(letters.size() - 1).getEndX(),
                    first.getY(),
                    text);
            assertThat(run.left).as(text).isGreaterThan(PdfPages.LEFT - 1);
            assertThat(run.right).as(text).isLessThan(PdfPages.RIGHT + 1);
            assertThat(run.baseline).as(text).isBetween(40f, 815f);
            assertThat(runs)
                    .as(text)
                    .noneMatch(other -> other.page == run.page
                            && Math.abs(other.baseline - run.baseline) < 6
                            && other.left < run.right
                            && run.left < other.right);
            runs.add(run);
        }
    }
}

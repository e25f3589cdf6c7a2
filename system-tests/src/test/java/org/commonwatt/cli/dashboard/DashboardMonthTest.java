package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.DashboardMarket.BOB;
import static org.commonwatt.cli.dashboard.Screen.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Closing the west's April, which lies before every other test's days. */
class DashboardMonthTest extends DashboardVisit {
    private static final String APRIL = "/#/month?community=west&month=2026-04";
    private static final String WIM = "Wim Żółć-Þórsson";

    @TempDir
    private Path folder;

    @BeforeEach
    void open(@Shared DashboardMarket shown) {
        signIn(shown);
    }

    @Test
    void anUploadBecomesAnInvoiceThatItsHouseholdDownloads() throws IOException {
        screen.visit(market.url() + APRIL);
        screen.awaitView("April 2026 in west");
        uploadAndSettle();
        assertThat(text(screen.download("Download draft_2026-04_wim.pdf", folder.resolve("draft_2026-04_wim.pdf"))))
                .contains("Draft: not issued", "Member wim");
        enterDetails();

        screen.press("Issue…");
        eventually(() -> assertThat(screen.text())
                .contains("Issue the invoices for April 2026?", "still missing for 2 members"));
        screen.shoot("month-confirm");
        assertThat(wam.get("/communities/west/months/2026-04").get("issued").asInt())
                .isZero();
        screen.press("Issue for good");
        eventually(() -> assertThat(screen.figure("Invoices")).isEqualTo("2 issued"));
        assertThat(screen.column("Invoices and credit notes", "Number")).containsExactly("W-000001", "W-000002");
        screen.shoot("month-issued");
        screen.resize(360);
        assertThat(screen.overflowPixels()).isZero();
        String name = "W-000002_wim.pdf";
        byte[] zipped;
        try (ZipFile zip = new ZipFile(screen.download("Download all (zip)", folder.resolve("invoices-2026-04.zip"))
                .toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .hasSize(5)
                    .contains(name, "invoices.csv", "payments.csv", "transfers.xml");
            zipped = zip.getInputStream(zip.getEntry(name)).readAllBytes();
        }

        screen.visit(market.url() + "/#key=" + market.issue(Role.PROSUMER, List.of("west"), List.of("wim")));
        screen.awaitView("Household wim");
        screen.shoot("household-invoices");
        Path own = screen.download("Download " + name, folder.resolve(name));
        double invoiced = wam.get("/communities/west/members/wim/statement?to=2026-04-30T22:00:00Z")
                .at("/totals/invoiced")
                .asDouble();
        String due = String.format(Locale.ROOT, "%.2f EUR", 0.12 - invoiced);
        assertThat(invoiced).isLessThan(-0.1);
        assertThat(screen.column("Invoices", "Member pays")).containsExactly(due);
        assertThat(own).hasBinaryContent(zipped);
        assertThat(text(own)).contains(WIM, "Sonnenstraße 1", "W-000002", due).doesNotContainIgnoringCase("draft");
    }

    @Test
    void aFormerMembersDetailsAreExportedAndErased() {
        wam.send("POST", "/communities/west/members", Map.of("members", List.of(Map.of("id", "gone"))));
        wam.send("PUT", "/communities/west/members/gone/details", Map.of("name", "Gerd Ausgezogen"));
        wam.send("DELETE", "/communities/west/members/gone", null);
        screen.visit(market.url() + "/#key=" + market.issue(Role.COMMUNITY_OPERATOR, List.of("west"), null));
        screen.awaitView("Overview");
        screen.visit(market.url() + "/#/month?month=2026-05");
        screen.awaitView("May 2026 in west");
        assertThat(screen.text()).contains("ask the market operator").doesNotContain("noah", "Settle without them");
        screen.press("Edit gone");
        assertThat(screen.download("Export all data (JSON)", folder.resolve("personal-data.json")))
                .content()
                .contains("Gerd Ausgezogen");
        screen.press("Erase…");
        screen.shoot("month-erase");
        screen.press("Erase for good");
        eventually(() -> assertThat(screen.text()).doesNotContain("Gerd"));
        assertThat(wam.get("/communities/west/details").toString()).doesNotContain("Gerd");
    }

    private void uploadAndSettle() throws IOException {
        Path file = Files.writeString(folder.resolve("april.csv"), """
                prosumer,start,end,import_kwh,export_kwh
                wim,2026-04-10 12:00,2026-04-10 13:00,4,0
                wim,2026-04-11 12:00,2026-04-11 12:30,1,0
                "%s",2026-04-10 12:00,2026-04-10 13:00,0,5
                """.formatted(BOB.replace("\"", "\"\"")));
        screen.field("Meter file").sendKeys(file.toString());
        screen.press("Check file");
        eventually(() -> screen.press("Save readings"));
        eventually(() -> assertThat(screen.text()).contains("3 intervals wait for readings"));
        assertThat(screen.column("Intervals by member", "Member")).containsExactly(BOB);
        assertThat(screen.column("Intervals by member", "Missing")).containsExactly("1,438");
        screen.shoot("month-missing");
        screen.press("Settle without them");
        eventually(() -> assertThat(screen.figure("Settlement")).isEqualTo("Settled"));
        assertThat(screen.figure("Invoices")).isEqualTo("Not ready");
    }

    private void enterDetails() {
        screen.press("Edit issuer");
        save(
                "Save issuer",
                Map.of(
                        "Name",
                        "Energie West",
                        "Street and number",
                        "Hauptplatz 1",
                        "IBAN",
                        "AT61 1904 3002 3457 3201",
                        "Number prefix",
                        "W-"));
        screen.press("Set a fee");
        save("Save fee", Map.of("Name of the fee", "Membership", "Before VAT (EUR)", "0.10", "VAT (%)", "20"));
        screen.press("Edit wim");
        save("Save details", Map.of("Name", WIM, "Street and number", "Sonnenstraße 1"));
        screen.press("Edit " + BOB);
        save("Save details", Map.of("Name", BOB, "Street and number", "Am Bach 2", "IBAN", "DE89370400440532013000"));
        eventually(() -> assertThat(screen.figure("Invoices")).isEqualTo("Ready to issue"));
    }

    private void save(String button, Map<String, String> fields) {
        fields.forEach((label, value) ->
                screen.script("arguments[0].value = arguments[1]; return true", screen.field(label), value));
        screen.press(button);
        eventually(() -> assertThat(screen.text()).doesNotContain(button));
    }

    private static String text(Path pdf) throws IOException {
        try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
            return new PDFTextStripper().getText(document);
        }
    }
}

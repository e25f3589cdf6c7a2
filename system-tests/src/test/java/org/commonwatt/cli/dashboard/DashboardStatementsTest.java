package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.cli.dashboard.Screen.eventually;
import static org.commonwatt.cli.dashboard.Shown.assertNumber;
import static org.commonwatt.cli.dashboard.Shown.assertTable;
import static org.commonwatt.cli.dashboard.Shown.by;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Statements on each basis, over the days of {@link MeteredMay}, and the warning that members lose. */
class DashboardStatementsTest extends DashboardVisit {
    private static final String MAY_20 = "?from=2026-05-19T22:00:00Z&to=2026-05-20T22:00:00Z";
    private static final String CLEARED = "2026-06-01T12:00:00Z";

    @BeforeEach
    void open(@Shared DashboardMarket shown) {
        signIn(shown);
    }

    @Test
    void aHomeWithNoAgentSeesItsMeteredBillAndWhatIsMissing() {
        screen.visit(market.url() + "/#key=" + market.issue(Role.PROSUMER, List.of("east"), List.of("noah")));
        screen.awaitView("Household noah");
        assertThat(screen.field("First day").getDomProperty("value")).isEqualTo("2026-05-01");
        assertThat(screen.text())
                .contains("Provisional", "1 interval waits for readings")
                .containsPattern("1 interval from 2026-05-22 12:00 to 2026-05-22 12:30 could not be billed: .*green")
                .doesNotContain("market settle");
        screen.shoot("provisional");

        show("/household?from=2026-05-20&to=2026-05-20", "Household noah", "Complete");
        JsonNode totals =
                wam.get("/communities/east/members/noah/statement" + MAY_20).get("totals");
        assertThat(screen.figure("Bought from neighbours")).matches("2\\.00\\skWh");
        assertThat(screen.figure("Charge: grid fee")).isEqualTo("-0.08");
        assertThat(screen.figure("With your retailer alone")).isEqualTo("-0.72");
        Map.of("Saving", "saving", "Community's bill", "invoiced", "Retailer's part", "utility", "Total", "total")
                .forEach((name, field) -> assertNumber(screen.figure(name), totals.path(field)));
        assertNumber(screen.column("Statement lines", "Bought at (EUR/kWh)").get(0), totals.path("meanBuyPrice"));
        assertThat(screen.figure("Your retailer asks")).startsWith("0.3400");
        assertThat(screen.text())
                .contains("billed by the meters", "your retailer would ask 0.3600")
                .doesNotContainIgnoringCase("award")
                .doesNotContain("Provisional");
        screen.shoot("household");
        screen.resize(360);
        assertThat(screen.overflowPixels()).isZero();
    }

    @Test
    void aCommunityShowsEachMemberAndTheChargesRecipients() {
        show("/communities/east?from=2026-05-20&to=2026-05-20", "Community east", "Complete");
        assertTable(
                screen,
                "Statement lines",
                "Member",
                wam.get("/communities/east/statement" + MAY_20).get("lines"),
                by("label"),
                Map.of(
                        "Saving (EUR)", "saving",
                        "Bought (kWh)", "sharedImportKwh",
                        "Sold (kWh)", "sharedExportKwh",
                        "Community's bill (EUR)", "invoiced",
                        "Retailer's part (EUR)", "utility"));
        assertThat(screen.column("Statement lines", "Charge: grid fee (EUR)"))
                .containsExactly("0.00", "-0.02", "-0.08");
        assertThat(screen.column("Statement lines", "Retailer asks (EUR/kWh)"))
                .containsExactly("–", "0.3000", "0.3600");
        assertThat(screen.figure("Netz Ost, for grid fee")).isEqualTo("0.10");
        assertThat(screen.text()).doesNotContain("losing", "do not balance");
        screen.shoot("community");
    }

    @Test
    void uploadedAllocationsThatDoNotBalanceAreReported(@TempDir Path folder) throws IOException {
        show("/communities/east?from=2026-05-23&to=2026-05-23", "Community east", "Basis: allocated");
        Path file = Files.writeString(folder.resolve("allocated.csv"), """
                prosumer,start,end,import_kwh,export_kwh,A (kWh),B (kWh)
                ann,2026-05-23 12:00,2026-05-23 12:30,0,3,0,1.5
                noah,2026-05-23 12:00,2026-05-23 12:30,2,0,1,0
                """);
        screen.field("Meter file").sendKeys(file.toString());
        screen.all("//summary[.='File options']").get(0).click();
        screen.field("Allocated import column").sendKeys("A (kWh)");
        screen.field("Allocated export column").sendKeys("B (kWh)");
        screen.press("Check file");
        eventually(() -> screen.press("Save readings"));
        eventually(() -> assertThat(screen.text()).contains("Stored:"));
        wam.send("POST", "/settlements", Map.of("from", "2026-05-23T00:00:00Z", "to", "2026-05-24T00:00:00Z"));
        show("/communities/east?from=2026-05-23&to=2026-05-24", "Community east", "do not balance");
        assertThat(screen.text()).contains("In 1 interval,", "members sold 0.50 kWh more than they bought");
    }

    @Test
    void operatorsAreWarnedWhileAMemberLosesOnItsAward() {
        // Eve is awarded a sale, and then takes power instead. That costs more than May saved her.
        MeteredMay.read(wam, "east", CLEARED, Map.of("eve", 1.0));
        eventually(() ->
                assertThat(wam.get("/losses").get("losingMembers").asInt()).isEqualTo(1));
        JsonNode losses = wam.get("/losses");
        String period = "?from=" + losses.get("from").asString() + "&to="
                + losses.get("to").asString();
        double saving = wam.get("/communities/east/members/eve/statement" + period)
                .at("/totals/saving")
                .asDouble();
        assertThat(losses.get("lost").asDouble()).isPositive().isCloseTo(-saving, within(1e-9));
        String west = market.issue(Role.COMMUNITY_OPERATOR, List.of("west"), null);
        assertThat(market.as(west).get("/losses").get("losingMembers").asInt()).isZero();

        screen.follow("Network", "Network");
        show("/", "Overview", "1 of 5 members is losing money");
        String lost = String.format(Locale.ROOT, "From 2026-05-03 to 2026-06-01, they lost %.2f EUR", -saving);
        assertThat(screen.text()).contains(lost, "commonwatt market settlement --basis metered");
        screen.shoot("overview");
        screen.follow("east", "Community east");
        assertThat(screen.text()).contains("1 of 3 members is losing money", lost, "--basis metered");
        screen.shoot("losing");

        MeteredMay.read(wam, "east", CLEARED, Map.of("eve", -0.65));
        eventually(() ->
                assertThat(wam.get("/losses").get("losingMembers").asInt()).isZero());
        show("/communities/east", "Community east", "Basis: awarded");
        assertThat(screen.text()).doesNotContain("losing");
        screen.script("performance.clearResourceTimings(); return true");
        screen.follow("Overview", "Overview");
        eventually(() -> assertThat(screen.script(
                        "return performance.getEntriesByType('resource').some((one) => one.name.endsWith('/losses'))"))
                .isEqualTo(true));
        assertThat(screen.text()).doesNotContain("losing");
    }

    private void show(String view, String heading, String awaited) {
        screen.visit(market.url() + "/#" + view);
        eventually(() -> assertThat(screen.text()).contains(awaited));
        screen.awaitView(heading);
    }
}

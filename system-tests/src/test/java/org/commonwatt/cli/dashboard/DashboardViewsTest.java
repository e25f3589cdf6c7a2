package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.DashboardMarket.BOB;
import static org.commonwatt.cli.dashboard.Screen.eventually;
import static org.commonwatt.cli.dashboard.Shown.assertNumber;
import static org.commonwatt.cli.dashboard.Shown.assertTable;
import static org.commonwatt.cli.dashboard.Shown.by;

import java.util.Map;
import org.commonwatt.wam.MockSite;
import org.commonwatt.wam.Shared;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Each view shows the API's figures. */
class DashboardViewsTest extends DashboardVisit {
    private static final String SHARING_PRICE = "Sharing price (EUR/kWh)";
    private static final Map<String, String> AWARD =
            Map.of("Shared (kW)", "sharedKw", SHARING_PRICE, "sharingPrice", "Amount (EUR)", "amount");

    private JsonNode first;

    @BeforeEach
    void open(@Shared DashboardMarket shown) {
        first = shown.first;
        signIn(shown);
    }

    @Test
    void aLinkSignsInAndOpensTheOverview() {
        assertThat((String) screen.script("return location.href")).doesNotContain(market.operatorKey());
        assertHeadline();
        assertThat(screen.figure("Congested lines")).isEqualTo("1");
        assertThat(screen.figure("Members connected")).isEqualTo("4");
        assertThat(screen.text()).contains("Europe/Vienna", "14:00");
        assertPrices();
        eventually(() -> assertThat(screen.all("//*[@role='img']//canvas")).isNotEmpty());
    }

    @Test
    void theOverviewWarnsOfLatePrices() {
        try (MockSite source = new MockSite()) {
            wam.send("PUT", "/tariffs/late/feed", Map.of("address", source.url()));
            try {
                screen.follow("Network", "Network");
                screen.follow("Overview", "Overview");
                eventually(() -> assertThat(screen.text()).contains("Tariff 'late' has no price now."));
            } finally {
                wam.send("DELETE", "/tariffs/late", null);
            }
        }
    }

    @Test
    void theNetworkMarksTheCongestedLine() {
        screen.follow("Network", "Network");
        assertTable(
                screen,
                "Lines",
                "Line",
                first.get("lines"),
                line -> line.get("fromBus").asString() + " → "
                        + line.get("toBus").asString(),
                Map.of(
                        "Flow (kW)",
                        "flowKw",
                        "Limit (kW)",
                        "limitKw",
                        "Congestion price (EUR/kWh)",
                        "congestionPrice"));
        assertThat(screen.column("Lines", "State")).containsExactly("Congested");
        assertThat(screen.all("//*[@role='img'][contains(@aria-label, '1 congested')]"))
                .hasSize(1);
    }

    @Test
    void aClearingShowsItsRoundsAndAwards() {
        screen.follow("Clearings", "Clearings");
        assertTable(
                screen,
                "Clearings",
                "Clearing",
                wam.items("/clearings"),
                by("id"),
                Map.of(
                        "Balance price (EUR/kWh)",
                        "balancePrice",
                        "Energy shared (kWh)",
                        "sharedKwh",
                        "Rounds",
                        "rounds"));
        screen.follow("1", "Clearing 1");
        assertHeadline();
        assertPrices();
        assertTable(
                screen,
                "Rounds",
                "Round",
                wam.items("/clearings/1/rounds"),
                by("round"),
                Map.of("Balance price (EUR/kWh)", "balancePrice", "Exchanges", "exchanges"));
        assertTable(screen, "Awards", "Member", wam.items("/clearings/1/awards"), by("prosumer"), AWARD);
        assertThat(screen.text()).contains("Download audit");
    }

    @Test
    void aCommunityShowsItsMembersWithNamesAsText() {
        screen.follow("Communities", "Communities");
        assertTable(
                screen,
                "Communities",
                "Community",
                first.get("communities"),
                by("community"),
                Map.of(SHARING_PRICE, "sharingPrice", "Net export (kW)", "netExportKw"));
        screen.follow("west", "Community west");
        assertThat(screen.column("Members", "Member")).containsExactlyInAnyOrder(BOB, "wim");
        assertTable(screen, "Awards", "Member", wam.items("/communities/west/awards"), by("prosumer"), AWARD);
        assertThat(screen.all("//b[.='Bob']")).isEmpty();
        screen.follow(BOB, "Household " + BOB);
        assertThat(screen.all("//b[.='Bob']")).isEmpty();
    }

    private void assertHeadline() {
        assertThat(screen.figure("Balance price")).matches("0\\.\\d{4}\\sEUR/kWh");
        assertNumber(screen.figure("Balance price"), first.path("balancePrice"));
        assertNumber(screen.figure("Energy shared"), first.path("sharedKwh"));
    }

    private void assertPrices() {
        assertTable(
                screen,
                "Prices by community",
                "Community",
                first.get("communities"),
                by("community"),
                Map.of(
                        SHARING_PRICE,
                        "sharingPrice",
                        "Base price (EUR/kWh)",
                        "basePrice",
                        "Net export (kW)",
                        "netExportKw"));
    }
}

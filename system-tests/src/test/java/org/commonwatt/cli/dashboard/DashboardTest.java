package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.Screen.eventually;
import static org.commonwatt.cli.dashboard.Shown.assertNumber;
import static org.commonwatt.cli.dashboard.Shown.assertTable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** One visit to the dashboard of a small market, in which the east sells to the west over a congested line. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardTest {
    private static final String BOB = "<b>Bob</b> & \"co\"";
    private static final String SHARING_PRICE = "Sharing price (EUR/kWh)";
    private static final Map<String, String> AWARD =
            Map.of("Shared (kW)", "sharedKw", SHARING_PRICE, "sharingPrice", "Amount (EUR)", "amount");

    private TestMarket market;
    private Screen screen;
    private WamApi wam;
    private JsonNode first;

    @BeforeAll
    void start(@TempDir Path data) throws IOException {
        Chromium chromium = Chromium.require();
        market = new TestMarket(data);
        wam = market.operator();
        Map<String, List<Prosumer>> members = new TreeMap<>(Map.of(
                "east", List.of(home("ann", 1, 9), home("eve", 0.7, 2)),
                "west", List.of(home(BOB, 5, 0), home("wim", 3.2, 1))));
        Market grid = new Market(
                new Tariff(0.3, 0.1),
                "0",
                List.of(new Line("0", "1", 2.5, null)),
                List.of(new Community("east", "0", 0.011), new Community("west", "1", 0.007)),
                List.of());
        market.enrol(
                new Scenario("pair", "EUR", 30, ZoneId.of("Europe/Vienna"), grid, members, Set.of()),
                Settings.fast(1e-7));
        market.startNode(members.keySet());
        market.startAgents(members);
        first = market.awaitOutcome(wam.send("POST", "/clearings", Map.of("intervalStart", "2026-06-01T12:00:00Z"))
                .get("id")
                .asLong());
        eventually(() -> assertThat(wam.get("/communities/west/statement")
                        .at("/totals/intervals")
                        .asInt())
                .isPositive());
        screen = new Screen(chromium.start());
        screen.resize(1280);
    }

    @AfterEach
    void theConsoleIsClean() {
        assertThat(screen.console()).isEmpty();
    }

    @AfterAll
    void stop() {
        // Either is absent if the start was skipped or failed.
        try {
            Optional.ofNullable(screen).ifPresent(Screen::close);
        } finally {
            Optional.ofNullable(market).ifPresent(TestMarket::close);
        }
    }

    @Test
    @Order(1)
    void aLinkSignsInAndOpensTheOverview() {
        screen.visit(market.url() + "/#key=" + market.operatorKey());
        screen.awaitView("Overview");
        assertThat((String) screen.script("return location.href")).doesNotContain(market.operatorKey());
        assertHeadline();
        assertThat(screen.figure("Congested lines")).isEqualTo("1");
        assertThat(screen.figure("Members connected")).isEqualTo("4");
        assertThat(screen.text()).contains("Europe/Vienna", "14:00");
        assertPrices();
        eventually(() -> assertThat(screen.all("//*[@role='img']//canvas")).isNotEmpty());
    }

    @Test
    @Order(2)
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
    @Order(3)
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
    @Order(4)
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

    @Test
    @Order(5)
    void uploadedReadingsReachTheStatement(@TempDir Path folder) throws IOException {
        screen.follow("west", "Community west");
        Path file = Files.writeString(folder.resolve("meter.csv"), """
                prosumer,start,end,import_kwh,export_kwh
                wim,2026-06-01 14:00,2026-06-01 14:30,1.75,0
                """);
        screen.field("Meter file").sendKeys(file.toString());
        screen.press("Upload");
        eventually(() -> assertThat(screen.text()).contains("Stored:"));
        assertThat(wam.items("/communities/west/readings"))
                .singleElement()
                .satisfies(reading ->
                        assertThat(reading.get("importKwh").asDouble()).isEqualTo(1.75));
        eventually(() ->
                assertThat(screen.column("Statement lines", "Metered (kWh)")).contains("-1.75"));
        assertTable(
                screen,
                "Statement lines",
                "Member",
                wam.get("/communities/west/statement").get("lines"),
                by("label"),
                Map.of("Total (EUR)", "total", "Sharing (EUR)", "sharing", "Awarded (kWh)", "awardedKwh"));
    }

    @Test
    @Order(6)
    void aHouseholdSignsInByFormAndSeesOnlyItsOwn() {
        String key = market.issue(Role.PROSUMER, List.of("west"), List.of("wim"));
        screen.press("Sign out");
        screen.awaitView("Sign in");
        screen.field("Key").sendKeys(key, Keys.ENTER);
        screen.awaitView("Household wim");
        JsonNode award = market.as(key).get("/communities/west/awards").at("/items/0");
        assertNumber(screen.figure("Latest award"), award.path("sharedKw"));
        assertNumber(screen.figure("Amount"), award.path("amount"));
        assertNumber(
                screen.figure("Total"),
                market.as(key).get("/communities/west/members/wim/statement").at("/totals/total"));
        walkEveryView(() -> assertThat(screen.text()).doesNotContain(BOB, "Add member", "Download audit"));
        screen.follow("Household", "Household wim");
    }

    @Test
    @Order(7)
    void noViewScrollsSidewaysOnAPhone() {
        screen.resize(360);
        screen.press("Sign out");
        screen.awaitView("Sign in");
        assertFits();
        screen.field("Key").sendKeys(market.operatorKey(), Keys.ENTER);
        screen.awaitView("Overview");
        walkEveryView(this::assertFits);
        screen.follow("wim", "Household wim");
        assertFits();
        screen.resize(1280);
    }

    @Test
    @Order(8)
    void aNewClearingArrivesWithoutAReload() {
        // Stops the page's polling, so that only the event stream can bring the news.
        screen.script(
                "for (let id = setInterval(() => {}); id > 0; id--) clearInterval(id); return window.sameVisit = true");
        screen.follow("Overview", "Overview");
        assertThat(screen.figure("Last clearing")).isEqualTo("Clearing 1");
        long id = market.clear().get("id").asLong();
        eventually(() -> assertThat(screen.figure("Last clearing")).isEqualTo("Clearing " + id));
        assertThat(screen.script("return window.sameVisit === true")).isEqualTo(true);
    }

    @Test
    @Order(9)
    void anOperatorAddsAMemberWhoseKeyWorks() {
        screen.follow("Communities", "Communities");
        screen.follow("east", "Community east");
        screen.field("Member id").sendKeys("zoë");
        screen.field("Cap (kW)").sendKeys("4.5");
        screen.press("Add member");
        eventually(() -> assertThat(screen.field("New key").isDisplayed()).isTrue());
        String key = Objects.requireNonNull(screen.field("New key").getDomProperty("value"));
        assertThat(market.as(key).get("/keys/self").at("/prosumers/0").asString())
                .isEqualTo("zoë");
        eventually(() -> assertThat(screen.column("Members", "Member")).contains("zoë"));
        assertThat(screen.column("Members", "Cap on sharing (kW)")).contains("4.50");
    }

    @Test
    @Order(10)
    void thePolicyRefusesInlineStylesAndTheConsoleTellsOfIt() {
        screen.script(
                "document.body.append(Object.assign(document.createElement('style'), {textContent: 'body{display:none}'})); return true");
        assertThat(screen.script("return getComputedStyle(document.body).display"))
                .isNotEqualTo("none");
        eventually(() -> assertThat(screen.console()).anyMatch(line -> line.contains("Content Security Policy")));
    }

    private void walkEveryView(Runnable check) {
        String[][] steps = {
            {"Overview", "Overview"},
            {"Network", "Network"},
            {"Clearings", "Clearings"},
            {"1", "Clearing 1"},
            {"Communities", "Communities"},
            {"west", "Community west"}
        };
        for (String[] step : steps) {
            screen.follow(step[0], step[1]);
            check.run();
        }
    }

    private void assertFits() {
        assertThat(screen.script("return document.documentElement.scrollWidth - document.documentElement.clientWidth"))
                .as("pixels beyond the edge of %s", screen.script("return location.hash"))
                .isEqualTo(0L);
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

    private static Function<JsonNode, String> by(String field) {
        return item -> item.get(field).asString();
    }

    private static Prosumer home(String id, double demandKw, double generationKw) {
        return new Prosumer(id, demandKw, 0, generationKw, 0, 0, Double.POSITIVE_INFINITY);
    }
}

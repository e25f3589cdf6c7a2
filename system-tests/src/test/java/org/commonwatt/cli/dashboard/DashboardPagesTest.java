package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.DashboardMarket.BOB;
import static org.commonwatt.cli.dashboard.Screen.eventually;
import static org.commonwatt.cli.dashboard.Shown.assertNumber;

import java.util.List;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** What holds for every view: a household's privacy, a phone's width and the content security policy. */
class DashboardPagesTest extends DashboardVisit {

    @BeforeEach
    void open(@Shared DashboardMarket shown) {
        signIn(shown);
    }

    @Test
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
                market.as(key)
                        .get("/communities/west/members/wim/statement?from=2026-06-01T00:00:00Z")
                        .at("/totals/total"));
        walkEveryView(() -> assertThat(screen.text()).doesNotContain(BOB, "Add member", "Download audit"));
        screen.follow("Household", "Household wim");
    }

    @Test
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
    }

    @Test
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
        assertThat(screen.overflowPixels())
                .as("pixels beyond the edge of %s", screen.script("return location.hash"))
                .isZero();
    }
}

package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.Screen.eventually;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has a market of its own, since a second clearing changes what every view shows. */
class DashboardEventsTest extends DashboardVisit {
    private static DashboardMarket own;

    @BeforeAll
    static void start(@TempDir Path data) {
        own = new DashboardMarket(data);
        // A clearing would wait for his bid until its timeout.
        own.market.operator().send("DELETE", "/communities/east/members/noah", null);
    }

    @AfterAll
    static void stop() {
        // Absent if the start was skipped or failed.
        Optional.ofNullable(own).ifPresent(DashboardMarket::close);
    }

    @Test
    void aNewClearingArrivesWithoutAReload() {
        signIn(own);
        eventually(() -> assertThat(screen.all("//*[@role='status'][.='Live']")).hasSize(1));
        screen.follow("Network", "Network");
        // Stops the page's polling, so that only the event stream can bring the news.
        screen.script(
                "for (let id = setInterval(() => {}); id > 0; id--) clearInterval(id); return window.sameVisit = true");
        screen.follow("Overview", "Overview");
        assertThat(screen.figure("Last clearing"))
                .isEqualTo("Clearing " + wam.get("/status").at("/last/id").asLong());
        long id = market.clear().get("id").asLong();
        eventually(() -> assertThat(screen.figure("Last clearing")).isEqualTo("Clearing " + id));
        assertThat(screen.script("return window.sameVisit === true")).isEqualTo(true);
    }

    @Test
    void anAwardShowsNoAmountWhereTheMetersAreBilled() {
        signIn(own);
        wam.send("PUT", "/market/settlement", Map.of("basis", "metered"));
        long id = market.clear().get("id").asLong();
        screen.visit(market.url() + "/#/household?community=west&member=wim");
        screen.awaitView("Household wim");
        assertThat(screen.figure("Latest plan")).matches("-\\d\\.\\d\\d\\skW");
        assertThat(screen.text()).contains("Your bill follows the meters").doesNotContain("Latest award");
        List<String> amounts = screen.column("Awards", "Amount (EUR)");
        assertThat(amounts.get(0)).isEqualTo("Not billed");
        assertThat(amounts.get(amounts.size() - 1)).matches("-0\\.\\d{4}");
        screen.shoot("plan");
        screen.visit(market.url() + "/#/clearings/" + id);
        screen.awaitView("Clearing " + id);
        assertThat(screen.text()).contains("Planned (kW)", "only a plan").doesNotContain("Amount (EUR)", "is paid");
    }

    @Test
    void aStatementCountsItsVoidClearings() {
        signIn(own);
        long id = wam.send("POST", "/clearings", Map.of("intervalStart", "2026-06-10T12:00:00Z"))
                .get("id")
                .asLong();
        market.awaitOutcome(id);
        wam.send("POST", "/clearings/" + id + "/void", Map.of("reason", "a slip"));
        // The first period has a billed clearing too, and the second nothing else.
        for (String from : List.of("2026-06-01", "2026-06-10")) {
            screen.follow("Overview", "Overview");
            screen.visit(market.url() + "/#/communities/west?from=" + from + "&to=2026-06-10");
            screen.awaitView("Community west");
            eventually(() -> assertThat(screen.text()).contains("1 clearing is void, and not billed."));
        }
    }
}

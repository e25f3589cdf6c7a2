package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.Screen.eventually;
import static org.commonwatt.cli.dashboard.Shown.assertTable;
import static org.commonwatt.cli.dashboard.Shown.by;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.wam.Shared;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator changes from the dashboard. */
class DashboardFormsTest extends DashboardVisit {

    @BeforeEach
    void open(@Shared DashboardMarket shown) {
        signIn(shown);
    }

    @Test
    void uploadedReadingsReachTheStatement(@TempDir Path folder) throws IOException {
        screen.follow("Communities", "Communities");
        screen.follow("west", "Community west");
        Path file = Files.writeString(folder.resolve("meter.csv"), """
                prosumer,start,end,import_kwh,export_kwh
                wim,2026-06-01 14:00,2026-06-01 14:30,1.75,0
                """);
        screen.field("Meter file").sendKeys(file.toString());
        screen.press("Upload");
        eventually(() -> assertThat(screen.text()).contains("Stored:"));
        assertThat(wam.items("/communities/west/readings?from=2026-06-01T00:00:00Z"))
                .singleElement()
                .satisfies(reading ->
                        assertThat(reading.get("importKwh").asDouble()).isEqualTo(1.75));
        eventually(() ->
                assertThat(screen.column("Statement lines", "Metered (kWh)")).contains("-1.75"));
        assertTable(
                screen,
                "Statement lines",
                "Member",
                wam.get("/communities/west/statement?from=2026-06-01T00:00:00Z").get("lines"),
                by("label"),
                Map.of("Total (EUR)", "total", "Sharing (EUR)", "sharing", "Awarded (kWh)", "awardedKwh"));
    }

    @Test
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
        wam.send("DELETE", "/communities/east/members/" + WamApi.encode("zoë"), null);
    }
}

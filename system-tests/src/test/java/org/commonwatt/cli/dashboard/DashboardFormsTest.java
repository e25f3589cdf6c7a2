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
                start,end,A,Weather
                2026-06-01 14:00,2026-06-01 14:30,1750,fine
                """);
        screen.field("Meter file").sendKeys(file.toString());
        screen.field("Whose file it is").sendKeys("wim");
        screen.all("//summary[.='File options']").get(0).click();
        screen.field("Import column").sendKeys("A");
        screen.field("Unit").sendKeys("Wh");
        screen.press("Check file");
        eventually(() -> assertThat(screen.figure("From the grid")).isEqualTo("1.75 kWh"));
        assertThat(screen.figure("Passed over")).startsWith("Weather");
        assertThat(screen.figure("Unit")).isEqualTo("Wh");
        String readings = "/communities/west/readings?from=2026-06-01T00:00:00Z";
        assertThat(wam.items(readings)).isEmpty();

        screen.field("Meter has one direction").sendKeys("true");
        assertThat(screen.text()).doesNotContain("Save readings");
        screen.press("Check file");
        eventually(() -> screen.press("Save readings"));
        eventually(() -> assertThat(screen.text()).contains("Stored: 1 added"));
        assertThat(wam.items(readings))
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

        screen.follow("Communities", "Communities");
        screen.follow("west", "Community west");
        screen.field("Meter file").sendKeys(file.toString());
        screen.field("Whose file it is").sendKeys("wim");
        screen.press("Check file");
        eventually(() -> assertThat(screen.text()).contains("remembered for wim: --import-column A", "1 unchanged"));
        screen.shoot("upload");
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

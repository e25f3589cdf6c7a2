package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.DashboardMarket.BOB;
import static org.commonwatt.cli.dashboard.Screen.eventually;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.admin.WamApi;

/**
 * The month before the market's first clearing, in which it shared by meters alone. Noah has no agent, and a tariff of
 * his own. The 20th is complete, the 21st lacks readings, the 22nd lacks Noah's price, and the 23rd is allocated.
 */
final class MeteredMay {
    private static final String JUNE = "2026-05-31T22:00:00Z";

    private MeteredMay() {}

    /** Before anything is billed, since that keeps its basis. */
    static void chooseBases(WamApi wam) {
        wam.send("PUT", "/market/settlement", Map.of("basis", "metered"));
        wam.send(
                "PUT",
                "/market/settlement",
                Map.of("basis", "allocated", "from", "2026-05-22T22:00:00Z", "importPrice", 0.2, "exportPrice", 0.2));
        wam.send("PUT", "/market/settlement", Map.of("basis", "awarded", "from", JUNE));
    }

    static void share(WamApi wam) {
        List<Map<String, Object>> prices = List.of(
                Map.of("end", "2026-05-21T22:00:00Z", "buyPrice", 0.36, "sellPrice", 0.08),
                Map.of("start", "2026-05-22T22:00:00Z", "buyPrice", 0.34, "sellPrice", 0.07));
        wam.send("POST", "/tariffs", Map.of("tariffs", List.of(Map.of("name", "green", "prices", prices))));
        wam.send("POST", "/communities/east/members", Map.of("members", List.of(Map.of("id", "noah"))));
        wam.send(
                "PUT",
                "/communities/east/members/noah/tariff",
                Map.of("tariff", "green", "from", "2026-05-01T00:00:00Z"));
        Map<String, Object> fee =
                Map.of("name", "grid fee", "on", "bought", "perKwh", 0.04, "recipient", "Netz Ost", "end", JUNE);
        wam.send("POST", "/charges", Map.of("charges", List.of(fee)));
        for (String start : List.of("2026-05-20T10:00:00Z", "2026-05-22T10:00:00Z")) {
            read(wam, "east", start, Map.of("ann", -4.0, "eve", 0.5, "noah", 2.0));
            read(wam, "west", start, Map.of(BOB, 0.0, "wim", 0.0));
        }
        read(wam, "east", "2026-05-21T10:00:00Z", Map.of("ann", -3.0));
        eventually(() -> {
            var report = wam.get("/settlements?to=" + JUNE);
            assertThat(List.of("settledIntervals", "waitingIntervals", "unbilledIntervals"))
                    .allSatisfy(count -> assertThat(report.get(count).asInt())
                            .as("%s in %s", count, report)
                            .isEqualTo(1));
        });
    }

    /** Half an hour's readings, positive for import. */
    static void read(WamApi wam, String community, String start, Map<String, Double> kwh) {
        String end = Instant.parse(start).plus(Duration.ofMinutes(30)).toString();
        List<Map<String, Object>> readings = kwh.entrySet().stream()
                .map(one -> Map.<String, Object>of(
                        "prosumer", one.getKey(),
                        "start", start,
                        "end", end,
                        "importKwh", Math.max(one.getValue(), 0),
                        "exportKwh", Math.max(-one.getValue(), 0)))
                .toList();
        wam.send("POST", "/communities/" + community + "/readings", Map.of("readings", readings));
    }
}

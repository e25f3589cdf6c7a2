package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.cli.dashboard.Screen.eventually;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import tools.jackson.databind.JsonNode;

/**
 * A small market that has cleared once, in which the east sells to the west over a congested line. Before that came
 * {@link MeteredMay}.
 */
final class DashboardMarket implements AutoCloseable {
    static final String BOB = "<b>Bob</b> & \"co\"";

    final TestMarket market;
    final JsonNode first;

    DashboardMarket(Path data) {
        market = new TestMarket(data, "--commonwatt.settlement-quiet=0s");
        WamApi wam = market.operator();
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
        MeteredMay.chooseBases(wam);
        market.startNode(members.keySet());
        market.startAgents(members);
        first = market.awaitOutcome(wam.send("POST", "/clearings", Map.of("intervalStart", "2026-06-01T12:00:00Z"))
                .get("id")
                .asLong());
        eventually(() -> assertThat(wam.get("/communities/west/statement")
                        .at("/totals/intervals")
                        .asInt())
                .isPositive());
        MeteredMay.share(wam);
    }

    private static Prosumer home(String id, double demandKw, double generationKw) {
        return new Prosumer(id, demandKw, 0, generationKw, 0, 0, Double.POSITIVE_INFINITY);
    }

    @Override
    public void close() {
        market.close();
    }
}

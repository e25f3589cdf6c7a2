package org.commonwatt.wam.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.wam.FakeNode;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.commonwatt.wam.registry.LimitPlan;
import tools.jackson.databind.JsonNode;

/**
 * {@link TwoHomes}, for six half hours of the night on which Vienna's clocks go back. The line carries 2 kW, but 1 kW in
 * the second. A seventh clearing has no node, and neither has any that a test adds.
 */
final class ClearedNight implements AutoCloseable {
    static final String ORIGIN = "https://board.example";
    private static final Instant FIRST = Instant.parse("2026-10-25T00:00:00Z");

    final TestWam market;

    /** The market's status after the sixth clearing. */
    final JsonNode online;

    ClearedNight(Path data) {
        market = new TestWam(data, "--commonwatt.cors-origins=" + ORIGIN);
        TestClient wam = market.operator();
        FakeNode node = TwoHomes.start(market, "bob");
        wam.send(
                "PUT", "/market/limits", new LimitPlan(List.of(new LimitPlan.Window(at(1), at(2), "0", "1", null, 1))));
        IntStream.range(0, 6).forEach(k -> market.clear(at(k)));
        online = wam.get("/status");
        node.close();
        market.clear(at(6));
    }

    static Instant at(int halfHours) {
        return FIRST.plusSeconds(1800L * halfHours);
    }

    static double[] figures(JsonNode json, String... names) {
        return Stream.of(names)
                .mapToDouble(name -> json.at("/" + name).asDouble())
                .toArray();
    }

    @Override
    public void close() {
        market.close();
    }
}

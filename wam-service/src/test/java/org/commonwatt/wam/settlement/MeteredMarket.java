package org.commonwatt.wam.settlement;

import static org.awaitility.Awaitility.await;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/**
 * {@link TwoHomes} on a WAM whose quiet period ends only when a test says so. Each test has days of its own, and counts
 * minutes from the first one's noon.
 */
public final class MeteredMarket implements AutoCloseable {
    public final TestWam wam;
    public final TestClient operator;
    private Instant noon = Instant.parse("2020-01-01T12:00:00Z");

    public MeteredMarket(Path data) {
        wam = new TestWam(data, "--commonwatt.settlement-quiet=1h");
        operator = wam.operator();
        TwoHomes.start(wam, "bob");
    }

    /** Moves on to unused days, which are billed on this basis. */
    public void begin(String basis) {
        noon = noon.plus(Duration.ofDays(4));
        rule(Map.of("basis", basis, "from", at(-720), "resetPrices", true, "margin", "keep", "rent", "keep"));
    }

    /** Moves on to the 10th of an unused month. Days that {@link #begin} gives next may lie in it too. */
    public YearMonth beginMonth(String basis) {
        YearMonth month = YearMonth.from(at(3600).atOffset(ZoneOffset.UTC)).plusMonths(1);
        noon = month.atDay(6).atTime(12, 0).toInstant(ZoneOffset.UTC);
        begin(basis);
        return month;
    }

    JsonNode rule(Map<String, Object> change) {
        return operator.send("PUT", "/market/settlement", change);
    }

    public Instant at(int minutes) {
        return noon.plusSeconds(60L * minutes);
    }

    String days() {
        return "from=" + at(-720) + "&to=" + at(3600);
    }

    /** Positive for export. */
    Reading reading(String prosumer, int fromMinute, int toMinute, double netKwh) {
        return new Reading(
                prosumer,
                at(fromMinute),
                at(toMinute),
                BigDecimal.valueOf(Math.max(-netKwh, 0)),
                BigDecimal.valueOf(Math.max(netKwh, 0)));
    }

    /** Half an hour's reading, positive for export. */
    public void upload(String community, String prosumer, Instant start, double netKwh) {
        int minute = (int) Duration.between(noon, start).toMinutes();
        upload(community, reading(prosumer, minute, minute + 30, netKwh));
    }

    void upload(String community, Reading... readings) {
        operator.send("POST", "/communities/" + community + "/readings", Map.of("readings", List.of(readings)));
    }

    /** Ann has 2 kWh over and Bob lacks 2.5, of which the line carries 1. */
    public void uploadBoth(int fromMinute) {
        upload("east", reading("ann", fromMinute, fromMinute + 30, 2));
        upload("west", reading("bob", fromMinute, fromMinute + 30, -2.5));
    }

    public long clear(int minutes) {
        long id = wam.clear(at(minutes)).get("id").asLong();
        wam.awaitSettled();
        return id;
    }

    /** Ends the quiet period, and waits for the work that was due. */
    public void catchUp() {
        // Each time, since a retry that the WAM marks meanwhile begins a new quiet period.
        await().atMost(Duration.ofSeconds(30)).until(() -> {
            int due = sql().sql("update due_day set due_at = now()").update();
            wam.context().getBean(MeterSettler.class).wake();
            return due == 0;
        });
    }

    public JsonNode settle() {
        return operator.send("POST", "/settlements", Map.of("from", at(-720), "to", at(3600)));
    }

    JsonNode report() {
        return operator.get("/settlements?" + days());
    }

    JsonNode ledger() {
        return operator.get("/ledger?" + days());
    }

    JsonNode statement(String community) {
        return operator.get("/communities/" + community + "/statement?" + days());
    }

    public JsonNode statement(String community, String prosumer) {
        return operator.get("/communities/" + community + "/members/" + prosumer + "/statement?per=interval&" + days());
    }

    List<Double> totals(String community, String prosumer, String... names) {
        JsonNode totals = statement(community, prosumer).get("totals");
        return Stream.of(names).map(name -> totals.required(name).asDouble()).toList();
    }

    /** Runs a test with more members, who have no agents. */
    void withMembers(String community, List<Map<String, Object>> members, Runnable test) {
        String path = "/communities/" + community + "/members";
        operator.send("POST", path, Map.of("members", members));
        try {
            test.run();
        } finally {
            Set<Object> added = members.stream().map(member -> member.get("id")).collect(Collectors.toSet());
            operator.items(path).stream()
                    .map(member -> member.get("id").asString())
                    .filter(added::contains)
                    .forEach(id -> operator.send("DELETE", path + "/" + id, null));
        }
    }

    public long count(String rows) {
        return sql().sql("select count(*) from " + rows).query(Long.class).single();
    }

    public JdbcClient sql() {
        return wam.context().getBean(JdbcClient.class);
    }

    @Override
    public void close() {
        wam.close();
    }
}

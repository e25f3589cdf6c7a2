package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.TariffPlan;
import org.commonwatt.wire.NodeMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import tools.jackson.databind.JsonNode;

/** One id through three households and a move, on a market of its own, since its members change. */
class HouseholdsTest {
    private static final String BOB = "/communities/west/members/bob";

    @Test
    void historyStaysWithItsHousehold(@TempDir Path data) throws Exception {
        try (MeteredMarket market = new MeteredMarket(data)) {
            TestClient operator = market.operator;
            market.begin("awarded");
            long old = market.clear(0);
            market.uploadBoth(0);
            Instant ahead = Instant.parse("2062-01-01T00:00:00Z");
            market.wam.clear(ahead);
            market.upload("west", new Reading("bob", ahead, ahead.plusSeconds(1800), BigDecimal.ONE, BigDecimal.ZERO));
            operator.send(
                    "POST",
                    "/tariffs",
                    Map.of(
                            "tariffs",
                            List.of(Map.of(
                                    "name",
                                    "own",
                                    "periods",
                                    TariffPlan.flat(new Tariff(0.4, 0.1)).periods()))));
            operator.send("PUT", BOB + "/tariff", Map.of("tariff", "own", "from", market.at(600)));

            operator.send("DELETE", BOB, null);
            TestClient second = join(market, "west", "bob", false);
            market.wam.awaitSettled();

            assertThat(second.items("/communities/west/awards")).isEmpty();
            assertThat(second.items("/clearings/" + old + "/awards")).isEmpty();
            assertThat(second.items("/communities/west/readings?limit=1")).isEmpty();
            assertThat(second.get(BOB + "/statement").get("lines")).isEmpty();
            assertThat(second.get(BOB + "/statement").has("lastInterval")).isFalse();
            assertThat(second.get(BOB + "/prices").toString()).doesNotContain("\"own\"");
            assertThat(second.get(BOB + "/prices?from=" + market.at(600)).get("intervals"))
                    .isEmpty();
            assertRefused(403, () -> second.get(BOB + "/statement?household=1"));

            long own = market.clear(30);
            market.upload("west", market.reading("bob", 30, 60, -2));

            assertThat(second.items("/communities/west/awards"))
                    .map(award -> award.get("clearing").asLong())
                    .containsExactly(own);
            assertThat(second.items("/communities/west/readings?limit=1"))
                    .map(one -> one.get("importKwh").asDouble())
                    .containsExactly(2.0);
            assertThat(second.get(BOB + "/statement").at("/totals/total").asDouble())
                    .isEqualTo(-0.58);
            assertThat(operator.get(BOB + "/statement?household=1&" + market.days())
                            .at("/totals/total")
                            .asDouble())
                    .isEqualTo(-0.73);
            assertThat(market.statement("west").get("lines"))
                    .map(line -> line.get("label").asString())
                    .containsExactly("bob", "bob (household 1)");
            assertNodesServeOnly(market, own);
            assertTheLogGivesTheSameMemberships(market);

            operator.send("DELETE", BOB, null);
            TestClient east = market.wam.as(market.wam.issue(Role.COMMUNITY_OPERATOR, List.of("east"), null));
            assertRefused(
                    403,
                    () -> east.send(
                            "POST",
                            "/communities/east/members",
                            Map.of("members", List.of(Map.of("id", "bob")), "returning", true)));
            TestClient moved = join(market, "east", "bob", true);
            assertThat(moved.get(BOB + "/statement").at("/totals/total").asDouble())
                    .isEqualTo(-0.58);
            assertThat(moved.items("/communities/west/awards")).hasSize(1);
            assertThat(moved.items("/communities/west/readings")).hasSize(1);

            operator.send("DELETE", "/communities/east/members/bob", null);
            TestClient third = join(market, "east", "bob", false);
            assertRefused(403, () -> third.get(BOB + "/statement"));

            assertExclusionsStayPrivate(market);
            assertRehearsalsAreMarked(market);
        }
    }

    private static TestClient join(MeteredMarket market, String community, String id, boolean returning) {
        market.operator.send(
                "POST",
                "/communities/" + community + "/members",
                Map.of("members", List.of(Map.of("id", id)), "returning", returning));
        return market.wam.as(market.wam.issue(Role.PROSUMER, List.of(community), List.of(id)));
    }

    private static void assertNodesServeOnly(MeteredMarket market, long own) {
        TestClient node = market.wam.as(market.wam.issue(Role.NODE, List.of("west"), null));
        NodeMessages.Heartbeat beat = new NodeMessages.Heartbeat(
                "http://127.0.0.1:" + URI.create(market.wam.url()).getPort(), 0, Map.of());
        long id = node.send("PUT", "/node/heartbeat", beat).get("node").asLong();
        market.operator.send("POST", "/nodes/" + id + "/approve", null);

        assertThat(node.send("PUT", "/node/heartbeat?protocol=2", beat)
                        .at("/roster/0/heldAfter/bob")
                        .asLong())
                .isEqualTo(own - 1);
        assertThat(node.send("POST", "/node/awards", new NodeMessages.AwardQuery("west", List.of("bob"), 0))
                        .get("items"))
                .map(notice -> notice.get("awards").size())
                .containsExactly(0, 0, 1);
        market.operator.send("DELETE", "/nodes/" + id, null);
    }

    /** Runs the migration's own statement over this market's log, into a table that hides the real one. */
    private static void assertTheLogGivesTheSameMemberships(MeteredMarket market) throws IOException, SQLException {
        String migration = new PathMatchingResourcePatternResolver()
                .getResources("classpath*:db/migration/*__memberships_and_voids.sql")[0].getContentAsString(
                        StandardCharsets.UTF_8);
        int start = migration.indexOf("with saved");
        try (Connection connection = market.wam.database().connect();
                var sql = connection.createStatement()) {
            sql.execute("create temporary table membership (like public.membership including identity)");
            sql.execute(migration.substring(start, migration.indexOf(';', start)));
            try (ResultSet rows = sql.executeQuery(
                    "select string_agg(concat_ws(' ', prosumer, community, household, last_clearing), ', ' order by id) from membership")) {
                rows.next();
                assertThat(rows.getString(1)).isEqualTo("ann east 1 0, bob west 1 0, bob west 2 2");
            }
        }
    }

    private static void assertExclusionsStayPrivate(MeteredMarket market) {
        market.operator.send("DELETE", "/communities/east/members/bob", null);
        join(market, "west", "bob", false);
        TestClient silent = join(market, "west", "cy", false);
        String clearing = "/clearings/" + market.clear(60);
        assertThat(silent.items(clearing + "/exclusions")).hasSize(1);

        market.operator.send("DELETE", "/communities/west/members/cy", null);
        TestClient next = join(market, "west", "cy", false);

        assertThat(next.items(clearing + "/exclusions")).isEmpty();
        assertThat(next.get(clearing).get("exclusions")).isEmpty();
    }

    private static void assertRehearsalsAreMarked(MeteredMarket market) {
        TestClient operator = market.operator;
        long last = operator.get("/clearings").at("/items/0/id").asLong();
        Map<String, Object> schedule = new HashMap<>();
        operator.get("/market")
                .get("schedule")
                .properties()
                .forEach(field -> schedule.put(field.getKey(), field.getValue()));
        schedule.put("rehearsalSeconds", 1);
        operator.send("PUT", "/market/schedule", schedule);
        operator.send("POST", "/market/resume", null);
        await().atMost(Duration.ofSeconds(30)).until(() -> market.count("clearing") > last);
        operator.send("POST", "/market/pause", null);
        long newest = market.count("clearing");
        assertThat(market.wam.awaitOutcome(newest).get("rehearsal").asBoolean()).isTrue();
        market.wam.awaitSettled();
        assertThat(market.count("audit_record where type = 'opened' and record like '%\"rehearsal\":true%'"))
                .isEqualTo(newest - last);
        assertThat(operator.get(BOB + "/statement").get("rehearsals").asLong()).isEqualTo(newest - last);
        assertThat(totalsInCsv(operator)).containsEntry("rehearsals", "" + (newest - last));

        JsonNode voided = operator.send(
                "POST",
                "/voidings",
                Map.of(
                        "from",
                        Instant.EPOCH,
                        "to",
                        "2100-01-01T00:00:00Z",
                        "reason",
                        "a trial",
                        "onlyRehearsals",
                        true));

        assertThat(voided.get("clearings")).hasSize((int) (newest - last));
        assertThat(operator.get(BOB + "/statement").get("rehearsals").asLong()).isZero();
        assertThat(totalsInCsv(operator))
                .containsEntry("void_clearings", "" + (newest - last))
                .containsEntry("rehearsals", "0");
    }

    private static Map<String, String> totalsInCsv(TestClient operator) {
        List<String> lines =
                operator.text(BOB + "/statement?format=csv").lines().toList();
        String[] names = lines.get(0).split(",", -1);
        String[] cells = lines.get(lines.size() - 1).split(",", -1);
        return IntStream.range(0, names.length).boxed().collect(Collectors.toMap(k -> names[k], k -> cells[k]));
    }
}

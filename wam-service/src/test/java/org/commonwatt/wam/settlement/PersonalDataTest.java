package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.settlement.internal.MeteringPoint;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The export and the erasure, on a market with clearings, readings and a ledger. */
class PersonalDataTest {
    private static final String WEST = "/communities/west/members/";

    /** The tables that name a member and are not exported, with the reason. */
    private static final Map<String, String> EXEMPT = Map.of(
            "known_prosumer", "only the id",
            "audit_record", "the tables that index it are exported; it also holds every neighbour's figures",
            "repricing", "the member's prices are in its ledger",
            "open_interval", "a passing note that the member's readings have not come");

    private final MeteredMarket market;
    private final TestClient operator;

    PersonalDataTest(@Shared MeteredMarket market) {
        this.market = market;
        operator = market.operator;
    }

    @Test
    void everyTableThatNamesAMemberIsExportedOrExempt() {
        market.begin("metered");
        market.clear(0);
        market.uploadBoth(0);
        market.catchUp();
        Set<String> exported = market.wam.context().getBeansOfType(HeldData.class).values().stream()
                .flatMap(feature -> feature.tables().stream())
                .collect(Collectors.toSet());
        List<String> tables = market.sql()
                .sql("select tablename::text from pg_tables where schemaname = current_schema")
                .query(String.class)
                .list();

        Set<String> naming =
                new HashSet<>(market.sql().sql("""
                select table_name::text from information_schema.columns
                where table_schema = current_schema and table_name || column_name ~ 'prosumer|household|seller'""").query(String.class).list());
        naming.retainAll(tables);
        tables.stream()
                .filter(table -> market.count(table + " t where t::text ~ '\\mbob\\M'") > 0)
                .forEach(naming::add);

        assertThat(naming).as("found by name and by content").contains("standing_bid", "audit_record");
        assertThat(naming).filteredOn(table -> !EXEMPT.containsKey(table)).isSubsetOf(exported);
        assertThat(tables).containsAll(exported).containsAll(EXEMPT.keySet());
    }

    @Test
    void aHouseholdExportsItsOwnFiguresAndNoNeighbours() {
        market.begin("metered");
        long clearing = market.clear(0);
        market.uploadBoth(0);
        market.upload("west", market.reading("bob", 0, 30, -3));
        market.catchUp();
        TestClient bob = market.wam.as(market.wam.issue(Role.PROSUMER, List.of("west"), List.of("bob")));

        JsonNode export = bob.get(WEST + "bob/personal-data");

        JsonNode west = export.at("/communities/0");
        assertThat(export.toString()).doesNotContain("\"ann\"", "hash");
        assertThat(west.get("keys")).isNotEmpty();
        assertThat(west.get("awards"))
                .filteredOn(award -> award.get("clearing").asLong() == clearing)
                .map(award -> Math.round(award.get("sharedKw").asDouble()))
                .containsExactly(-2L);
        assertThat(west.get("readings"))
                .filteredOn(
                        one -> one.get("start").asString().equals(market.at(0).toString())
                                && one.get("channel").asString().equals("import"))
                .map(one -> one.get("kwh").asDouble() + (one.has("supersededAt") ? " corrected" : ""))
                .containsExactly("2.5 corrected", "3.0");
        assertThat(west.get("ledger")).contains(market.statement("west", "bob").at("/lines/0"));
        assertRefused(403, () -> bob.get("/communities/east/members/ann/personal-data"));
    }

    /** One flat's meter, which passes from one member to another at midnight. */
    @Test
    void aMeteringPointIsErasedAsFarAsItWasTheMembersAndItsBillsStay() {
        market.begin("metered");
        int midnight = 720;
        market.withMembers("west", List.of(Map.of("id", "m-8"), Map.of("id", "m-9")), () -> {
            List<MeteringPoint> points = List.of(
                    new MeteringPoint(null, "m-8", "PT-FLAT", null, market.at(0), market.at(midnight)),
                    new MeteringPoint(null, "m-9", "PT-FLAT", null, market.at(midnight), null));
            operator.send("POST", "/communities/west/metering-points", Map.of("points", points));
            market.uploadBoth(0);
            market.upload(
                    "west",
                    market.reading("PT-FLAT", 0, 30, -1),
                    market.reading("PT-FLAT", midnight, midnight + 30, -4));
            for (String id : List.of("m-8", "PT-FLAT")) {
                market.sql()
                        .sql("insert into meter_file_options (community, prosumer, options) values ('west', ?, '{}')")
                        .param(id)
                        .update();
            }
            market.settle();
            JsonNode first = operator.get(WEST + "m-8/personal-data").at("/communities/0");
            JsonNode next = operator.get(WEST + "m-9/personal-data").at("/communities/0");
            JsonNode bill = market.statement("west", "m-8").get("totals");
            assertThat(first.at("/meteringPoints/0/point").asString()).isEqualTo("PT-FLAT");
            assertThat(first.get("pointReadings"))
                    .map(one -> one.get("kwh").asDouble())
                    .containsExactly(0.0, 1.0);
            assertThat(next.get("pointReadings"))
                    .map(one -> one.get("kwh").asDouble())
                    .containsExactly(0.0, 4.0);
            assertThat(List.of(first, next))
                    .allMatch(one -> one.get("meterFileOptions").size() == 1);

            operator.send("DELETE", WEST + "m-8", null);
            JsonNode erased =
                    operator.send("DELETE", WEST + "m-8/personal-data", null).get("erased");

            assertThat(erased.get("pointReadings").asInt()).isEqualTo(2);
            assertThat(operator.get(WEST + "m-8/personal-data").toString()).doesNotContain("PT-FLAT");
            JsonNode kept = operator.get(WEST + "m-9/personal-data").at("/communities/0");
            assertThat(kept.get("pointReadings")).isEqualTo(next.get("pointReadings"));
            market.upload("east", market.reading("ann", 0, 30, 3));
            market.settle();
            assertThat(market.statement("west", "m-8").get("totals")).isEqualTo(bill);
            assertThat(bill.get("sharedImportKwh").asDouble()).isPositive();
        });
        operator.send("DELETE", WEST + "m-9/personal-data", null);
        assertThat(market.count("point_run where point = 'PT-FLAT'")
                        + market.count("metering_point where point = 'PT-FLAT'"))
                .isZero();
    }

    @Test
    void eachHouseholdOfAnIdIsExportedAndErasedOnItsOwn() {
        market.begin("metered");
        String data = WEST + "m-7/personal-data";
        market.withMembers("west", List.of(Map.of("id", "m-7", "maxShareKw", 3)), () -> {
            operator.send("PUT", WEST + "m-7/details", Map.of("name", "First"));
            market.clear(0);
            market.uploadBoth(0);
            market.upload("west", market.reading("m-7", 0, 30, -1));
            market.catchUp();
        });
        market.withMembers("west", List.of(Map.of("id", "m-7")), () -> {
            operator.send("PUT", WEST + "m-7/details", Map.of("name", "Second"));
            TestClient second = market.wam.as(market.wam.issue(Role.PROSUMER, List.of("west"), List.of("m-7")));
            JsonNode first = operator.get(data + "?household=1").at("/communities/0");
            JsonNode own = second.get(data).at("/communities/0");
            JsonNode books = market.statement("west");

            assertThat(first.at("/details/0/name").asString()).isEqualTo("First");
            assertThat(first.at("/membership/0/maxShareKw").asDouble()).isEqualTo(3);
            assertThat(first.get("keys")).isEmpty();
            for (String section : List.of("exclusions", "readings", "ledger")) {
                assertThat(first.get(section)).as(section).isNotEmpty();
                assertThat(own.get(section)).as(section).isEmpty();
            }
            assertRefused(403, () -> second.get(data + "?household=1"));
            assertRefused(409, () -> operator.send("DELETE", data, null));

            assertThat(operator.send("DELETE", data + "?household=1", null)
                            .at("/erased/details")
                            .asInt())
                    .isOne();

            assertThat(operator.get(data + "?household=1").toString()).doesNotContain("First");
            assertThat(second.get(data).at("/communities/0")).isEqualTo(own);
            assertThat(market.statement("west")).isEqualTo(books);
        });
    }
}

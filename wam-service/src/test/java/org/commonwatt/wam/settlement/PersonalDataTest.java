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

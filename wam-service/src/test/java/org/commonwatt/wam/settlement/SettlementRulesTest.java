package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Choosing a basis and its prices. */
class SettlementRulesTest {
    private MeteredMarket market;

    @BeforeEach
    void begin(@Shared MeteredMarket shared) {
        market = shared;
        market.catchUp();
        market.begin("awarded");
    }

    @Test
    void aBasisBeginsAfterTheLastBillAndTakesUpStoredReadings() {
        market.clear(0);
        market.uploadBoth(0);
        market.uploadBoth(30);

        assertThat(market.rule(Map.of("basis", "metered")).get("from").asString())
                .isEqualTo(market.at(30).toString());
        market.catchUp();

        assertThat(market.statement("west").get("basis").asString()).isEqualTo("mixed");
        assertThat(market.totals("west", "bob", "intervals", "awardedKwh", "sharedImportKwh"))
                .containsExactly(2.0, -1.0, 2.0);
        assertThat(market.rule(Map.of("margin", "members", "rent", "keep"))
                        .get("basis")
                        .asString())
                .isEqualTo("metered");
    }

    @Test
    void aBasisBeforeABillIsRefusedUnlessThatIsToBeKept() {
        market.clear(30);
        market.uploadBoth(0);
        TestClient.assertRefused(409, () -> market.rule(Map.of("basis", "metered", "from", market.at(0))));

        market.rule(Map.of("basis", "metered", "from", market.at(0), "keepBilled", true));
        market.catchUp();

        assertThat(market.statement("west", "bob").get("lines").findValues("total"))
                .extracting(JsonNode::asDouble)
                .containsExactly(-0.73, -0.28);
    }

    @Test
    void withoutAUtilityDeviationsHaveTheOperatorsPrices() {
        market.begin("metered");
        JsonNode utility = market.operator.get("/market").get("tariff");
        market.operator.send("PUT", "/market/tariff", Map.of("periods", List.of()));
        try {
            market.uploadBoth(0);
            market.catchUp();
            assertThat(market.report().at("/unbilled/0/reason").asString()).startsWith("member 'ann' has no tariff");
            TestClient bob = market.wam.as(market.wam.issue(Role.PROSUMER, List.of("west"), List.of("bob")));
            assertThat(bob.get("/communities/west/members/bob/statement?" + market.days())
                            .at("/unbilled/0/reason")
                            .asString())
                    .startsWith("a member has no tariff");

            market.rule(Map.of("shortfallPrice", 0.3, "surplusPrice", 0.1));
            market.catchUp();
        } finally {
            market.operator.send("PUT", "/market/tariff", utility);
        }
        assertThat(market.totals("west", "bob", "bought", "deviation", "invoiced", "utility"))
                .containsExactly(-0.28, -0.45, -0.73, 0.0);
        assertThat(market.ledger().get("total").asDouble()).isZero();
    }

    @Test
    void allocationsAreBilledAtFixedPricesAndWhatDoesNotBalanceIsShown() {
        market.rule(Map.of("basis", "allocated", "from", market.at(0), "importPrice", 0.2, "exportPrice", 0.16));
        market.uploadBoth(0);
        market.catchUp();
        assertThat(market.report().get("waitingIntervals").asInt()).isEqualTo(1);

        allocate("east", "ann", 0, 2);
        allocate("west", "bob", 1.5, 0);
        market.catchUp();

        assertThat(market.totals("west", "bob", "bought", "utility", "saving")).containsExactly(-0.3, -0.3, 0.15);
        assertThat(market.totals("east", "ann", "sold", "utility")).containsExactly(0.32, 0.0);
        assertThat(market.statement("east").get("unallocatedKwh").asDouble()).isEqualTo(2);
        assertThat(market.statement("west").get("unallocatedKwh").asDouble()).isEqualTo(-1.5);
        assertThat(market.ledger().at("/accounts/5/account").asString()).isEqualTo("unallocated");
        assertThat(market.ledger().at("/accounts/5/balance").asDouble()).isEqualTo(-0.09);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{} | basis",
                "{\"from\": \"2030-01-01T00:00:00Z\", \"rent\": \"keep\"} | from",
                "{\"basis\": \"metred\"} | basis",
                "{\"shortfallPrice\": 0.3} | surplusPrice",
                "{\"shortfallPrice\": 0.3, \"surplusPrice\": 0.4} | surplusPrice",
                "{\"basis\": \"metered\", \"importPrice\": 0.2, \"exportPrice\": 0.1} | importPrice"
            })
    void aBadChangeIsRefusedWithItsPlace(String body, String place) {
        JsonNode before = market.operator.get("/market/settlement");
        assertThatThrownBy(() -> market.operator.send(
                        "PUT", "/market/settlement", Json.mapper().readTree(body)))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.faults())
                                .extracting(Fault::place)
                                .containsExactly(place));
        assertThat(market.operator.get("/market/settlement")).isEqualTo(before);
    }

    /** As a network operator does, some time after the readings. */
    private void allocate(String community, String prosumer, double importKwh, double exportKwh) {
        Map<String, Object> reading = Map.of(
                "prosumer",
                prosumer,
                "start",
                market.at(0),
                "end",
                market.at(30),
                "sharedImportKwh",
                importKwh,
                "sharedExportKwh",
                exportKwh);
        market.operator.send("POST", "/communities/" + community + "/readings", Map.of("readings", List.of(reading)));
    }
}

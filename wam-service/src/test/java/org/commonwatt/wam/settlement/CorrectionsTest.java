package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.registry.TariffPlan;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Bob is awarded 1 kWh at 0.28, and lacks 1.5 kWh more, which cost 0.30 each. */
class CorrectionsTest {
    private final MeteredMarket market;

    CorrectionsTest(@Shared MeteredMarket market) {
        this.market = market;
    }

    @AfterEach
    void restoreTariff() {
        buyPrice(0.3);
    }

    private void buyPrice(double price) {
        market.operator.send("PUT", "/market/tariff", TariffPlan.flat(new Tariff(price, 0.1)));
    }

    private JsonNode voidOne(long id) {
        return market.operator.send("POST", "/clearings/" + id + "/void", Map.of("reason", "a slip"));
    }

    private JsonNode onDays(String path) {
        return market.operator.send(
                "POST", path, Map.of("from", market.at(-720), "to", market.at(3600), "reason", "a slip"));
    }

    private int reprice() {
        JsonNode report = onDays("/repricings");
        assertThat(report.get("unbilled")).isEmpty();
        return report.get("repricedIntervals").asInt();
    }

    private double bobsTotal() {
        return market.totals("west", "bob", "total").get(0);
    }

    @Test
    void aVoidClearingIsReversedAndItsIntervalClearsAgain() throws Exception {
        market.begin("awarded");
        long first = market.clear(0);
        market.uploadBoth(0);
        assertThat(bobsTotal()).isEqualTo(-0.73);
        assertRefused(409, () -> market.clear(0));
        String tag = market.wam
                .send(market.operator.request("/clearings/" + first))
                .headers()
                .firstValue("ETag")
                .orElseThrow();

        assertThat(voidOne(first).at("/clearings/0").asLong()).isEqualTo(first);

        assertThat(voidOne(first).get("clearings")).isEmpty();
        assertThat(market.wam
                        .send(market.operator.request("/clearings/" + first).header("If-None-Match", tag))
                        .body())
                .contains("\"voidReason\":\"a slip\"");
        assertThat(bobsTotal()).isZero();
        assertThat(market.statement("west").get("voidClearings").asInt()).isOne();
        assertThat(market.ledger().findValues("balance")).isNotEmpty().allMatch(amount -> amount.asDouble() == 0);
        assertThat(market.operator.items("/clearings/" + first + "/ledger"))
                .map(entry -> entry.get("kind").asString())
                .startsWith("market")
                .endsWith("correction");
        assertThat(market.operator.items("/clearings/" + first + "/awards")).hasSize(2);

        long second = market.clear(0);

        assertThat(bobsTotal()).isEqualTo(-0.73);
        assertThat(market.operator.items("/communities/west/awards?" + market.days()))
                .map(award -> award.get("clearing").asLong())
                .containsExactly(second);
        assertRefused(409, () -> market.clear(0));
    }

    @Test
    void aVoidedPeriodIsSharedByItsMetersOnce() {
        market.begin("balanced");
        market.clear(0);
        market.clear(30);
        market.uploadBoth(0);
        market.catchUp();

        assertThat(onDays("/voidings").get("clearings")).hasSize(2);
        market.catchUp();

        assertThat(market.totals("west", "bob", "intervals", "awardedKwh", "total"))
                .containsExactly(1.0, 0.0, -0.73);
    }

    @Test
    void badRequestsChangeNothing() {
        market.begin("awarded");
        long id = market.clear(0);
        assertRefused(404, () -> voidOne(999_999));
        for (String reason : List.of(" ", "a\0b", "x".repeat(501))) {
            assertRefused(
                    400, () -> market.operator.send("POST", "/clearings/" + id + "/void", Map.of("reason", reason)));
        }
        assertRefused(400, () -> market.operator.send("POST", "/voidings", Map.of("reason", "no period")));
        assertThat(bobsTotal()).isEqualTo(-0.28);
    }

    @Test
    void repricingOnTheMetersGivesTheBillOfTheRightTariff() {
        market.begin("metered");
        buyPrice(3);
        market.clear(0);
        market.clear(60);
        market.uploadBoth(0);
        market.uploadBoth(30);
        market.catchUp();
        assertThat(bobsTotal()).isLessThan(-10);
        buyPrice(0.3);

        assertThat(reprice()).isEqualTo(3);

        assertThat(bobsTotal()).isEqualTo(-1.46);
        assertThat(reprice()).isZero();
        market.uploadBoth(60);
        market.catchUp();
        assertThat(bobsTotal()).as("with readings that came after").isEqualTo(-2.19);
    }

    @Test
    void repricingKeepsAwardsAndHoldsForLaterReadings() {
        market.begin("awarded");
        market.clear(0);
        market.clear(30);
        market.uploadBoth(0);
        buyPrice(0.5);

        assertThat(reprice()).isEqualTo(2);

        assertThat(market.totals("west", "bob", "sharing", "utility")).containsExactly(-0.56, -0.75);
        market.uploadBoth(30);
        assertThat(market.totals("west", "bob", "sharing", "utility")).containsExactly(-0.56, -1.5);
        assertThat(reprice()).isZero();
    }

    @Test
    void repricingBooksAChargeThatWasMissing() {
        market.begin("awarded");
        market.clear(0);
        market.operator.send(
                "POST",
                "/charges",
                Map.of(
                        "charges",
                        List.of(Map.of(
                                "name",
                                "late",
                                "on",
                                "bought",
                                "perKwh",
                                0.02,
                                "recipient",
                                "grid",
                                "start",
                                market.at(0),
                                "end",
                                market.at(30)))));

        assertThat(reprice()).isOne();

        assertThat(bobsTotal()).isEqualTo(-0.3);
    }
}

package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.registry.VatSpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** At 20% Bob's limit is 0.25, so he gets his 1 kWh at 0.23. Ann is registered, and sells it at 0.12. */
class VatTest {
    private final MeteredMarket market;

    VatTest(@Shared MeteredMarket market) {
        this.market = market;
    }

    @AfterEach
    void removeVat() {
        market.operator.send("DELETE", "/vat?from=" + Instant.EPOCH, null);
    }

    @ParameterizedTest
    @CsvSource({"awarded, true", "balanced, true", "metered, true", "metered, false"})
    void vatIsInTheBidsAndOnTheStatementAndTheSavingIsAfterIt(String basis, boolean live) {
        market.begin(basis);
        setVat();
        if (live) {
            market.clear(0);
        }
        market.uploadBoth(0);
        market.catchUp();

        assertTotals(
                "west", "bob", Map.of("bought", -0.23, "charges/VAT 20%", -0.046, "invoiced", -0.276, "saving", 0.024));
        assertTotals(
                "east",
                "ann",
                Map.of("sold", 0.12, "charges/VAT 20% on sales", 0.024, "invoiced", 0.144, "saving", 0.02));
        assertThat(market.ledger().at("/recipients/0/recipient").asString()).isEqualTo("VAT");
        assertThat(market.ledger().at("/recipients/0/balance").asDouble()).isCloseTo(0.022, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"awarded, -0.056", "metered, -0.046"})
    void aBillKeepsItsVatUntilItIsRepriced(String basis, double vat) {
        market.begin(basis);
        market.clear(0);
        market.uploadBoth(0);
        market.catchUp();
        setVat();
        assertThat(market.statement("west").get("charges")).isEmpty();

        for (int repriced : new int[] {1, 0}) {
            assertThat(market.operator
                            .send(
                                    "POST",
                                    "/repricings",
                                    Map.of("from", market.at(0), "to", market.at(30), "reason", "VAT"))
                            .get("repricedIntervals")
                            .asInt())
                    .isEqualTo(repriced);
        }
        removeVat();
        market.upload("west", market.reading("bob", 0, 30, -3));
        market.catchUp();

        assertTotals("west", "bob", Map.of("charges/VAT 20%", vat));
    }

    @Test
    void noChargeCanPassForVat() {
        assertRefused(
                400,
                () -> market.operator.send(
                        "POST",
                        "/charges",
                        Map.of("charges", List.of(Map.of("name", "VAT 7.7%", "on", "bought", "perKwh", 0.01)))));
    }

    private void setVat() {
        market.operator.send(
                "POST", "/vat", Map.of("vat", List.of(new VatSpec(20, null, List.of("ann"), market.at(0), null))));
    }

    private void assertTotals(String community, String prosumer, Map<String, Double> expected) {
        var totals = market.statement(community, prosumer).get("totals");
        expected.forEach((name, amount) ->
                assertThat(totals.requiredAt("/" + name).asDouble()).as(name).isCloseTo(amount, within(1e-5)));
    }
}

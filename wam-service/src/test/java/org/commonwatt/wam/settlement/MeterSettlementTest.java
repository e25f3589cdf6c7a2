package org.commonwatt.wam.settlement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.Shared;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** When and how the second clearing is booked, on a real WAM. */
class MeterSettlementTest {
    private static final String RECORDS = "audit_record where type = 'settlement'";

    private MeteredMarket market;

    @BeforeEach
    void begin(@Shared MeteredMarket shared) {
        market = shared;
        market.catchUp();
        market.begin("metered");
    }

    @Test
    void meterFilesAloneShareOnceAllHaveCome() {
        long clearings = market.count("clearing");
        market.upload("east", market.reading("ann", 0, 30, 2));
        market.catchUp();
        assertThat(market.statement("east").get("provisional").asBoolean()).isTrue();
        assertThat(market.report().at("/waiting/0/reason").asString()).isEqualTo("readings are missing for 'bob'");

        market.upload("west", market.reading("bob", 0, 30, -2.5));
        market.catchUp();

        assertThat(market.totals(
                        "west", "bob", "sharedImportKwh", "meanBuyPrice", "invoiced", "utility", "alone", "saving"))
                .containsExactly(1.0, 0.28, -0.28, -0.45, -0.75, 0.02);
        assertThat(market.totals("east", "ann", "sharedExportKwh", "sold", "total", "saving"))
                .containsExactly(1.0, 0.12, 0.22, 0.02);
        JsonNode west = market.statement("west");
        assertThat(west.get("basis").asString()).isEqualTo("metered");
        assertThat(west.get("provisional").asBoolean()).isFalse();
        assertThat(west.get("complete").asBoolean()).isTrue();
        assertThat(west.at("/operator/total").asDouble()).isEqualTo(0.02);
        assertThat(market.ledger().findValues("balance"))
                .extracting(JsonNode::asDouble)
                .containsExactly(-0.51, 0.04, 0.12, 0.35, 0.0);
        assertThat(market.count("clearing")).isEqualTo(clearings);
    }

    @Test
    void underMeteredAnAwardThatIsNotDeliveredIsNeitherPaidNorCharged() {
        market.clear(0);
        assertThat(market.totals("east", "ann", "awardedKwh", "total", "missingReadings"))
                .containsExactly(1.0, 0.0, 1.0);
        assertThat(market.statement("east").get("waitingIntervals").asInt()).isEqualTo(1);

        market.upload("east", market.reading("ann", 0, 30, 0));
        market.upload("west", market.reading("bob", 0, 30, -2.5));
        market.catchUp();

        assertThat(market.totals("east", "ann", "awardedKwh", "total", "saving"))
                .containsExactly(1.0, 0.0, 0.0);
        assertThat(market.totals("west", "bob", "sharedImportKwh", "total")).containsExactly(0.0, -0.75);
    }

    @Test
    void balancedBooksTheAwardsAtOnceAndTheRestLater() {
        market.begin("balanced");
        long clearing = market.clear(0);
        assertThat(market.totals("west", "bob", "sharing", "estimatedSaving")).containsExactly(-0.28, 0.02);

        market.uploadBoth(0);
        market.catchUp();

        assertThat(market.totals("west", "bob", "sharing", "utility", "saving")).containsExactly(-0.28, -0.45, 0.02);
        assertThat(market.operator.items("/clearings/" + clearing + "/ledger"))
                .extracting(entry -> entry.get("kind").asString())
                .containsExactly("market", "meter");
    }

    @Test
    void aLateReadingBooksTheDifferenceAtTheFirstTariffAndNetwork() {
        market.upload("east", market.reading("ann", 0, 30, 2));
        JsonNode report = market.settle();
        assertThat(Stream.of("done", "settledIntervals", "incompleteIntervals")
                        .map(name -> report.get(name).asString()))
                .containsExactly("true", "1", "1");
        assertThat(market.statement("west").get("provisional").asBoolean()).isFalse();
        assertThat(market.statement("west").get("complete").asBoolean()).isFalse();
        assertThat(market.totals("east", "ann", "total", "saving")).containsExactly(0.2, 0.0);

        setUtility(0.9);
        try {
            market.upload("west", market.reading("bob", 0, 30, -2.5));
            market.catchUp();
        } finally {
            setUtility(0.3);
        }

        assertThat(market.totals("west", "bob", "total", "saving")).containsExactly(-0.73, 0.02);
        assertThat(market.totals("east", "ann", "total", "saving")).containsExactly(0.22, 0.02);
        assertThat(market.settle().get("ledgerEntries").asInt()).isEqualTo(2);
    }

    @Test
    void anUploadLeavesATimeOnAwardsFinal() {
        market.begin("awarded");
        market.clear(0);
        market.uploadBoth(0);
        assertThat(market.statement("west").get("complete").asBoolean()).isTrue();
    }

    @Test
    void manyUploadsClearAnIntervalOnce() {
        long before = market.count(RECORDS);
        market.uploadBoth(0);
        for (int k = 1; k <= 20; k++) {
            market.upload("west", market.reading("bob", 0, 30, -k));
        }
        market.catchUp();
        market.settle();
        assertThat(market.count(RECORDS)).isEqualTo(before + 1);
        assertThat(market.totals("west", "bob", "meteredKwh", "total")).containsExactly(-20.0, -5.98);
    }

    @Test
    void aLiveClearingTakesThePlaceOfWhatTheMetersAloneShared() {
        market.uploadBoth(0);
        market.catchUp();
        market.clear(0);
        market.catchUp();
        assertThat(market.totals("west", "bob", "intervals", "awardedKwh", "total"))
                .containsExactly(1.0, -1.0, -0.73);
        assertThat(market.ledger().at("/accounts/0/balance").asDouble()).isEqualTo(-0.51);
    }

    @Test
    void afterAChangeOfLengthEachMinuteIsBilledOnce() {
        market.clear(0);
        market.operator.send("PUT", "/market/schedule", Map.of("intervalMinutes", 60));
        try {
            market.upload("east", market.reading("ann", 0, 60, 4), market.reading("ann", 60, 120, 4));
            market.upload("west", market.reading("bob", 0, 60, -5), market.reading("bob", 60, 120, -5));
            market.catchUp();
        } finally {
            market.operator.send("PUT", "/market/schedule", Map.of("intervalMinutes", 30));
        }
        assertThat(market.statement("west", "bob").get("lines").findValues("meteredKwh"))
                .extracting(JsonNode::asDouble)
                .containsExactly(-2.5, -2.5, -5.0);
    }

    @Test
    void oneWhoLeavesIsNoLongerAwaitedAndItsLastReadingsStillCount() {
        market.withMembers("west", List.of(Map.of("id", "fay")), () -> {
            market.upload("east", market.reading("ann", 0, 30, 2));
            market.upload("west", market.reading("bob", 0, 30, 0));
            market.catchUp();
            assertThat(market.report().get("waitingIntervals").asInt()).isEqualTo(1);
        });
        awaitSettledIntervals(1);

        market.upload("west", market.reading("fay", 0, 30, -2.5));
        market.catchUp();
        assertThat(market.totals("west", "fay", "sharedImportKwh", "total")).containsExactly(1.0, -0.73);
    }

    @Test
    void anIntervalWithoutAPriceBlocksNoOtherAndIsBilledWhenThePriceComes() {
        addSpotPrice(0);
        market.operator.send(
                "POST",
                "/charges",
                Map.of(
                        "charges",
                        List.of(Map.of(
                                "name",
                                "grid",
                                "on",
                                "bought",
                                "perKwh",
                                0.02,
                                "recipient",
                                "dso",
                                "start",
                                market.at(0),
                                "end",
                                market.at(60)))));
        market.withMembers("west", List.of(Map.of("id", "gil", "tariff", "spot")), () -> {
            market.upload("east", market.reading("ann", 0, 60, 4));
            market.upload("west", market.reading("gil", 0, 60, -5));
            JsonNode report = market.settle();
            assertThat(report.get("settledIntervals").asInt()).isEqualTo(1);
            assertThat(report.at("/unbilled/0/from").asString())
                    .isEqualTo(market.at(30).toString());
            assertThat(market.statement("west").at("/unbilled/0/reason").asString())
                    .contains("'spot'");
            assertThat(market.ledger().get("unbilledIntervals").asInt()).isEqualTo(1);

            addSpotPrice(30);
            awaitSettledIntervals(2);

            assertThat(market.totals("west", "gil", "bought", "invoiced", "alone", "saving"))
                    .containsExactly(-0.72, -0.76, -2.0, 0.04);
            assertThat(market.statement("west").at("/totals/charges/grid").asDouble())
                    .isEqualTo(-0.04);
            assertThat(market.ledger().at("/recipients/0/recipient").asString()).isEqualTo("dso");
            assertThat(market.ledger().at("/recipients/0/balance").asDouble()).isEqualTo(0.04);
            assertThat(market.ledger().get("provisional").asBoolean()).isFalse();
        });
    }

    @Test
    void theClaimOfAReplicaThatDiedIsTakenOverAndCanBookNothing() {
        market.uploadBoth(0);
        market.sql()
                .sql("update due_day set claim = 'dead', claimed_at = now() - interval '1 minute'")
                .update();
        market.catchUp();
        assertThat(market.totals("west", "bob", "total")).containsExactly(-0.73);

        market.upload("west", market.reading("bob", 0, 30, -1));
        Interval noon = new Interval(market.at(0), market.at(30));
        market.wam
                .context()
                .getBean(DaySettlement.class)
                .settle(new DueStore.Claim(DueStore.dayOf(noon.start()), "dead", 1, noon, List.of()), () -> true);
        assertThat(market.totals("west", "bob", "total")).containsExactly(-0.73);
    }

    /** The WAM notices a change to the registry by itself, and only then begins its quiet period. */
    private void awaitSettledIntervals(int count) {
        await().atMost(Duration.ofSeconds(30)).until(() -> {
            market.catchUp();
            return market.report().get("settledIntervals").asInt() == count;
        });
    }

    private void addSpotPrice(int minute) {
        Map<String, Object> price =
                Map.of("start", market.at(minute), "end", market.at(minute + 30), "buyPrice", 0.4, "sellPrice", 0.05);
        market.operator.send(
                "POST", "/tariffs", Map.of("tariffs", List.of(Map.of("name", "spot", "prices", List.of(price)))));
    }

    private void setUtility(double buyPrice) {
        market.operator.send(
                "PUT",
                "/market/tariff",
                Map.of("periods", List.of(Map.of("from", "00:00", "buyPrice", buyPrice, "sellPrice", 0.1))));
    }
}

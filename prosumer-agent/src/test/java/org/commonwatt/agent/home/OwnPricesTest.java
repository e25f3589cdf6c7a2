package org.commonwatt.agent.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.audit.Award;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Status;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.AgentMessages;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A home whose retailer is not the market's utility, and whose shared energy carries charges. */
class OwnPricesTest {
    private static final Instant NOON = Instant.parse("2026-06-01T12:00:00Z");
    private static final Interval HOUR = new Interval(NOON, NOON.plusSeconds(3600));
    private static final Terms CHEAP = new Terms(new Tariff(0.15, 0.05), 0.02, 0.01);
    private static final Terms DEAR = new Terms(new Tariff(0.6, 0.5), 0.02, 0.01);
    private static final String BATTERY =
            "'battery': {'capacityKwh': 10, 'maxChargeKw': 3, 'maxDischargeKw': 3, 'efficiency': 1, 'firstChargeKwh': 8}";

    @TempDir
    Path folder;

    private final List<OutcomeReport> reports = new ArrayList<>();

    private HomeBidder bidder(String json, @Nullable StateFolder state) throws IOException {
        Path file = Files.writeString(folder.resolve("home.json"), json.replace('\'', '"'));
        List<String> ids = json.contains("prosumers") ? List.of("ada", "bo") : List.of("ada");
        return new HomeBidder(
                new HomeFiles(file, TableOptions.DETECT, ids, true, line -> {}), state, null, reports::add, line -> {});
    }

    private static double[] bid(HomeBidder bidder, String id, Terms terms, double... prices) {
        return bidder.bid(
                id,
                new AgentMessages.QuoteNotice(
                        "q",
                        8,
                        HOUR,
                        NOON,
                        0.01,
                        terms.asUtility(),
                        prices,
                        List.of(id),
                        Map.of(),
                        null,
                        Map.of(id, terms)));
    }

    private OutcomeReport award(HomeBidder bidder, double sharedKw, double price) {
        SignedOutcome outcome = SignedOutcome.sign(SigningKey.generate(), 8, HOUR, Status.CLEARED, 1, "", "");
        bidder.take(new CheckedOutcome(
                new AgentMessages.AwardNotice(
                        outcome, new Tariff(0.3, 0.1), List.of(), List.of(), List.of(), Map.of("ada", CHEAP)),
                Map.of("ada", new Receipt(outcome, new Award("ada", "c", sharedKw, price, "s"), List.of())),
                List.of()));
        return reports.get(reports.size() - 1);
    }

    @Test
    void aHomeBuysWhatItUsesBelowItsOwnPriceAndResellsNothing() throws IOException {
        HomeBidder bidder = bidder("{'demandKw': 1, 'flexibleDemand': [{'powerKw': 2, 'maxPrice': 0.1}]}", null);

        assertThat(bid(bidder, "ada", CHEAP, -1, 0.11, 0.125, 0.13, 1))
                .containsExactly(new double[] {-3, -1, -0.5, 0, 0}, within(1e-9));
        OutcomeReport report = award(bidder, -0.5, 0.125);
        assertThat(report.money()).isCloseTo(-0.0625, within(1e-12));
        assertThat(report.charges()).isCloseTo(-0.01, within(1e-12));
        assertThat(report.dispatch().costPerHour())
                .as("the rest at its own buy price")
                .isCloseTo(0.075, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", 'flexibleDemand': [{'powerKw': 1, 'maxPrice': 0.01}]"})
    void aHomeMakesWhatItSellsThoughItsRetailerIsCheaper(String more) throws IOException {
        HomeBidder bidder = bidder("{'demandKw': 1, 'maxGenerationKw': 3, 'costLinear': 0.2" + more + "}", null);

        assertThat(bid(bidder, "ada", CHEAP, 0.2, 0.22, 0.5)).containsExactly(new double[] {0, 1, 2}, within(1e-9));
        Dispatch dispatch = award(bidder, 2, 0.5).dispatch();
        assertThat(dispatch.generationKw()).isCloseTo(3, within(1e-9));
        assertThat(dispatch.boughtKw()).isZero();
    }

    @Test
    void eachBatteryOfAGatewayIsValuedAtItsOwnHomesTariff() throws IOException {
        HomeBidder bidder = bidder(
                "{'prosumers': [{'id': 'ada', 'demandKw': 1, " + BATTERY + "}, {'id': 'bo', 'demandKw': 1, " + BATTERY
                        + "}]}",
                null);

        assertThat(bid(bidder, "ada", CHEAP, 0.3)).containsExactly(new double[] {2}, within(1e-9));
        assertThat(bid(bidder, "bo", DEAR, 0.3)).as("it charges").containsExactly(new double[] {-3}, within(1e-9));
    }

    @Test
    void aStateFolderOfTheFirstReleaseOpensAndThenKeepsTheHomesTariff() throws IOException {
        Path kept = Files.createDirectory(folder.resolve("state"));
        Files.writeString(kept.resolve("progress.json"), """
                {"seenClearing":7,"receiptBytes":0,"open":{},"lastUtility":{"buyPrice":0.3,"sellPrice":0.1},"charges":{}}""");
        try (StateFolder state = StateFolder.open(kept)) {
            HomeBidder bidder = bidder("{'demandKw': 1}", state);
            assertThat(bidder.progress().lastTariffOf("ada")).isEqualTo(new Tariff(0.3, 0.1));
            award(bidder, -1, 0.1);
            assertThat(state.load().lastTariffOf("ada")).isEqualTo(CHEAP.tariff());
        }
    }
}

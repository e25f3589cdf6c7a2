package org.commonwatt.agent.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.Award;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.bidding.Verdict;
import org.commonwatt.market.Community;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.AgentMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatteryTest {
    private static final Instant MIDNIGHT = Instant.parse("2026-06-01T00:00:00Z");
    private static final SigningKey KEY = SigningKey.generate();
    private static final Tariff UTILITY = new Tariff(0.3, 0.05);
    private static final String BATTERY =
            "'battery': {'capacityKwh': 10, 'maxChargeKw': 3, 'maxDischargeKw': 3, 'efficiency': 0.81";
    private static final Offset<Double> ROUNDING = within(1e-9);

    @TempDir
    Path folder;

    private final List<OutcomeReport> reports = new ArrayList<>();

    private static Interval hour(int k) {
        return new Interval(MIDNIGHT.plusSeconds(3600L * k), MIDNIGHT.plusSeconds(3600L * (k + 1)));
    }

    private static double sunKw(int hour) {
        return Math.max(0, 5 - Math.abs(hour % 24 - 12));
    }

    private HomeFiles files(String keys) throws IOException {
        Files.write(
                folder.resolve("sun.csv"),
                Stream.concat(
                                Stream.of("time,max_generation_kw"),
                                IntStream.range(0, 1100).mapToObj(k -> hour(k).start() + "," + sunKw(k)))
                        .toList());
        Path file =
                Files.writeString(folder.resolve("home.json"), ("{'demandKw': 1, " + keys + "}").replace('\'', '"'));
        return new HomeFiles(file, TableOptions.DETECT, List.of("ada"), true, line -> {});
    }

    private HomeBidder bidder(String keys, StateFolder state) throws IOException {
        return new HomeBidder(files(keys), state, null, reports::add, line -> {});
    }

    private static double[] bid(
            HomeBidder bidder, long clearing, int hour, double a, Tariff utility, double... prices) {
        return bidder.bid(
                "ada",
                new AgentMessages.QuoteNotice(
                        "q", clearing, hour(hour), MIDNIGHT, a, utility, prices, List.of("ada"), Map.of(), null));
    }

    private OutcomeReport take(HomeBidder bidder, long clearing, int hour, Status status, Tariff utility, Award award) {
        SignedOutcome outcome = SignedOutcome.sign(KEY, clearing, hour(hour), status, 1, "", "");
        bidder.take(new CheckedOutcome(
                new AgentMessages.AwardNotice(outcome, utility, List.of(), List.of(), List.of()),
                award == null ? Map.of() : Map.of("ada", new Receipt(outcome, award, List.of())),
                List.of()));
        return reports.get(reports.size() - 1);
    }

    private static Award award(double sharedKw, double price) {
        return new Award("ada", "c", sharedKw, price, "s");
    }

    @Test
    void energyBalancesOverALongRunAtAnyPrice() throws IOException {
        Random random = new Random(3);
        HomeBidder bidder = bidder(
                "'forecast': 'sun.csv', 'flexibleDemand': [{'powerKw': 2, 'maxPrice': 0.2, 'fullPrice': -0.1}], "
                        + BATTERY + ", 'reserveKwh': 1, 'wearCost': 0.01}",
                null);
        double chargeKwh = 1;
        for (int k = 0; k < 600; k++) {
            double sellPrice = random.nextDouble(-0.5, 0.3);
            Tariff utility = k % 5 == 0 ? null : new Tariff(sellPrice + random.nextDouble(0.3), sellPrice);
            double price = random.nextDouble(-0.6, 0.6);
            double bidKw = bid(bidder, k, k, 0.02, utility, price)[0];
            OutcomeReport report = take(bidder, k, k, Status.CLEARED, utility, k % 5 == 1 ? null : award(bidKw, price));
            Dispatch run = report.dispatch();
            double powerKw = report.battery().powerKw();
            assertThat(run.generationKw() + run.boughtKw() + powerKw)
                    .isCloseTo(1 + report.flexibleKw() + run.soldKw() + report.sharedKw(), ROUNDING);
            chargeKwh -= powerKw > 0 ? powerKw / 0.9 : powerKw * 0.9;
            assertThat(report.battery().chargeKwh())
                    .isCloseTo(chargeKwh, ROUNDING)
                    .isBetween(1 - 1e-9, 10.0);
            assertThat(Math.abs(powerKw)).isLessThan(3 + 1e-9);
            assertThat(report.flexibleKw()).isBetween(0.0, 2.0);
        }
        assertThat(reports)
                .anyMatch(line -> line.battery().chargeKwh() > 9.9)
                .anyMatch(line -> line.battery().chargeKwh() < 1.1);
    }

    @Test
    void eachIntervalIsBookedOnceThroughRestartsRetriesGapsAndReadings() throws IOException {
        String home = BATTERY + ", 'firstChargeKwh': 9";
        double hourKwh = 1 / 0.9;
        try (StateFolder state = StateFolder.open(folder.resolve("state"))) {
            assertThat(bid(bidder(home + "}", state), 1, 0, 0.001, UTILITY, 0.302)[0])
                    .isCloseTo(2, ROUNDING);
            // Each step has a new bidder, which knows only what reached the disk.
            OutcomeReport sold = take(bidder(home + "}", state), 1, 0, Status.CLEARED, UTILITY, award(2, 0.302));
            assertThat(sold.battery().chargeKwh()).isCloseTo(9 - 3 * hourKwh, ROUNDING);
            assertThat(take(bidder(home + "}", state), 1, 0, Status.CLEARED, UTILITY, award(2, 0.302))
                            .battery())
                    .isEqualTo(sold.battery());
            assertThat(take(bidder(home + "}", state), 2, 1, Status.NOT_CONVERGED, UTILITY, null)
                            .battery()
                            .chargeKwh())
                    .isCloseTo(9 - 4 * hourKwh, ROUNDING);
            assertThat(take(bidder(home + "}", state), 3, 1, Status.CLEARED, UTILITY, award(-1, 0.2))
                            .battery()
                            .chargeKwh())
                    .isCloseTo(9 - 3 * hourKwh, ROUNDING);
            assertThat(take(bidder(home + "}", state), 4, 4, Status.CLEARED, UTILITY, null)
                            .battery()
                            .chargeKwh())
                    .isCloseTo(9 - 6 * hourKwh, ROUNDING);
            String read = home + ", 'reading': {'time': '2026-06-01T04:30:00Z', 'chargeKwh': 8}}";
            for (int k = 5; k < 7; k++) {
                assertThat(take(bidder(read, state), k, k, Status.CLEARED, UTILITY, null)
                                .battery()
                                .chargeKwh())
                        .isCloseTo(8 - (k - 3.5) * hourKwh, ROUNDING);
            }
        }
    }

    @Test
    void energyThatAnOpenBidMayHaveSoldIsNotOfferedAgain() throws IOException {
        HomeBidder bidder = bidder(BATTERY + ", 'firstChargeKwh': 4}", null);
        assertThat(bid(bidder, 1, 0, 0.01, null, 5)[0]).isCloseTo(2, ROUNDING);
        assertThat(bid(bidder, 2, 1, 0.01, null, 5)[0]).isCloseTo(-1, ROUNDING);
        take(bidder, 1, 0, Status.CLEARED, null, award(2, 5));
        take(bidder, 2, 1, Status.CLEARED, null, award(-1, 5));
        assertThat(bid(bidder, 3, 2, 0.01, null, 50)[0]).isCloseTo(4 * 0.9 - 3 - 1, ROUNDING);
    }

    @Test
    void storedEnergyIsWorthThePeakThatItCoversAndLessBeyond() throws IOException {
        Household home = files("'timeZone': 'UTC', 'tariff': [{'from': '02:00', 'buyPrice': 0.5, 'sellPrice': 0},"
                        + " {'from': '05:00', 'buyPrice': 0.1, 'sellPrice': 0}], " + BATTERY + "}")
                .households()
                .get(0);
        List<StoredEnergyValue.Layer> layers =
                StoredEnergyValue.after(hour(1), home, home.spec().battery(), new Tariff(0.1, 0));
        assertThat(layers).map(StoredEnergyValue.Layer::value).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(layers.stream()
                        .mapToDouble(StoredEnergyValue.Layer::energyKwh)
                        .sum())
                .isCloseTo(10, ROUNDING);
        assertThat(layers.get(1).value()).isCloseTo(0.5 * 0.9, within(1e-4));
        assertThat(layers.get(1).energyKwh()).isCloseTo(3 / 0.9, ROUNDING);
        assertThat(layers.get(2).value()).isLessThan(0.12);
    }

    @Test
    void standingBidsTradeWhatTheBatteryLeaves() throws IOException {
        Household home =
                files(BATTERY + ", 'firstChargeKwh': 2.5}").households().get(0);
        List<AgentMessages.StandingBid> bids = StandingPlan.bids(
                home,
                new Interval(MIDNIGHT, hour(9).end()),
                new AgentState(1L, null, 0, hour(0), Map.of(), UTILITY, Map.of(), null));
        double boughtKwh = bids.stream()
                .mapToDouble(bid -> -bid.sharedKw()[0] * new Interval(bid.start(), bid.end()).hours())
                .sum();
        assertThat(bids.get(0).sharedKw()[0]).isCloseTo(0, ROUNDING);
        assertThat(boughtKwh).isCloseTo(10 - 2.5 * 0.9, ROUNDING);
    }

    /** The figures stand in docs/agent.md. */
    @Test
    void aBatteryLowersItsOwnersCostOverASunnyDay() throws IOException {
        double without = day(bidder("'forecast': 'sun.csv'", null));
        double with = day(bidder("'forecast': 'sun.csv', " + BATTERY + ", 'wearCost': 0.02}", null));
        double leftKwh = reports.get(47).battery().chargeKwh();
        assertThat(without).isCloseTo(3.67, within(0.005));
        assertThat(with).isCloseTo(2.26, within(0.005));
        // It began empty, so counting what is left at nothing can only understate the saving.
        assertThat(leftKwh).isCloseTo(2.20, within(0.005));
    }

    /** Ada and four neighbours, two with solar, through both loops and the node's screen. */
    private double day(HomeBidder ada) {
        double a = 0.01;
        Market market = new Market(UTILITY, null, List.of(), List.of(new Community("c", null, a)), List.of());
        List<Member> members = Stream.of("ada", "n1", "n2", "n3", "n4")
                .map(id -> new Member(id, null, null))
                .toList();
        double cost = 0;
        for (int k = 0; k < 24; k++) {
            int hour = k;
            Bidding bidding = new Bidding("c", members, Settings.defaults(), UTILITY);
            Outcome outcome = WideAreaMarket.clear(
                    market,
                    Settings.defaults(),
                    null,
                    new Communities() {
                        @Override
                        public List<Reply> round(int number, List<Call> calls) {
                            bidding.open(number, calls.get(0), id -> true);
                            while (bidding.quote().isPresent()) {
                                double[] prices = bidding.quote().orElseThrow().prices();
                                int exchange = bidding.exchange();
                                assertThat(bidding.bid(exchange, "ada", bid(ada, hour, hour, a, UTILITY, prices)))
                                        .isEqualTo(Verdict.ACCEPTED);
                                for (int n = 1; n <= 4; n++) {
                                    double[] kw = new double[prices.length];
                                    new Prosumer("n" + n, 1, 0, n <= 2 ? sunKw(hour) : 0, 0, 0, 1e9)
                                            .bid(prices, a, UTILITY, kw);
                                    bidding.bid(exchange, "n" + n, kw);
                                }
                            }
                            return List.of(bidding.reply().orElseThrow());
                        }

                        @Override
                        public Optional<List<Shares>> shares(int number, List<Reply> replies) {
                            return bidding.shares(number).map(List::of);
                        }
                    },
                    round -> {});
            assertThat(outcome.status()).isEqualTo(Status.CLEARED);
            OutcomeReport report = take(
                    ada,
                    k,
                    k,
                    outcome.status(),
                    UTILITY,
                    award(
                            outcome.shares().get(0).sharedKw()[0],
                            outcome.communities().get(0).sharingPrice()));
            cost += report.dispatch().costPerHour() - report.money();
        }
        return cost;
    }

    @Test
    void aFarOffBookingDoesNotLeaveTheBatteryIdle() throws IOException {
        Household home = files(BATTERY + "}").households().get(0);
        Battery battery = home.spec().battery();
        BatterySimulator run = new BatterySimulator(home, battery, UTILITY);
        BatteryAccount today = run.before(hour(0), null).after(battery, hour(0), -2, true, null);
        Interval farOff = hour(24 * 365 * 100);
        BatteryAccount slipped = run.before(farOff, today).after(battery, farOff, -1, true, null);

        BatteryAccount next = run.before(hour(1), slipped);

        assertThat(next.bookedKw(hour(1))).isNull();
        assertThat(next.moves()).isEqualTo(today.moves());
        assertThat(next.chargeKwh()).isCloseTo(today.chargeKwh(), ROUNDING);
    }
}

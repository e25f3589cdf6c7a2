package org.commonwatt.billing.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.commonwatt.billing.internal.PaybackRule.Use;
import org.commonwatt.billing.internal.Posting.Account;
import org.commonwatt.billing.internal.Posting.Item;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Grid;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The awards of a live clearing, with no readings: they balance, and a clearing that does not add up is refused. */
class AwardedBillingTest {
    private static final Interval HOUR = new Interval(Instant.EPOCH, Instant.ofEpochSecond(3600));
    private static final Market TWO_BUSES = new Market(
            null,
            "b1",
            List.of(new Line("b0", "b1", 100.0, null)),
            List.of(new Community("c0", "b0", 1e-4), new Community("c1", "b1", 1e-4)),
            List.of());

    /** Two communities across one full line: any exports, prices and members that the pricing rule allows. */
    @ParameterizedTest
    @CsvSource({"KEEP, KEEP", "MEMBERS, KEEP", "KEEP, MEMBERS", "MEMBERS, MEMBERS"})
    void everyEntrySumsToZeroWithNextToNothingLeftToRounding(Use margin, Use rent) {
        for (int seed = 0; seed < 300; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Interval interval = new Interval(Instant.EPOCH, Instant.ofEpochSecond(60L * random.nextInt(5, 61)));
            double scale = random.nextBoolean() ? 1 : 150;
            double balance = scale * random.nextDouble(-0.1, 0.3);
            double congestion = -scale * random.nextDouble(0.1);
            double flowKw = random.nextDouble(1, 500);
            double a = scale * 1e-4;
            double[] exportsKw = {flowKw, -flowKw + random.nextDouble(-1e-3, 1e-3)};
            List<List<BilledMember>> members = new ArrayList<>();
            List<double[]> awards = new ArrayList<>();
            List<Position> positions = new ArrayList<>();
            for (int i = 0; i < 2; i++) {
                String id = "c" + i;
                double[] sharedKw =
                        random.doubles(random.nextInt(1, 30), -20, 20).toArray();
                sharedKw[0] += exportsKw[i] - Arrays.stream(sharedKw).sum();
                double base = balance + (i == 0 ? congestion : 0);
                positions.add(new Position(id, base, base - a * exportsKw[i], exportsKw[i]));
                // The last member was left out of the clearing.
                members.add(IntStream.rangeClosed(0, sharedKw.length)
                        .mapToObj(j -> member(id + "p" + j))
                        .toList());
                awards.add(Arrays.copyOf(sharedKw, sharedKw.length + 1));
            }
            Trade live = new Trade(
                    Settings.DEFAULT_TOLERANCE_KW,
                    new Prices(balance, new double[] {congestion}),
                    positions,
                    new double[] {flowKw},
                    awards);

            List<Posting> postings = postings(interval, new PaybackRule(margin, rent), TWO_BUSES, members, live);

            double hours = interval.hours();
            assertThat(Posting.total(postings)).as("seed " + seed).isZero();
            assertThat(postings).allMatch(posting -> posting.amount().scale() == 6);
            assertThat(sum(postings, posting -> posting.item() == Item.ROUNDING))
                    .isCloseTo(0, within(0.5e-6 * postings.size()));
            assertThat(sum(postings, posting -> posting.account() == Account.CONGESTION_RENT))
                    .isCloseTo(rent == Use.KEEP ? -congestion * flowKw * hours : 0, within(1e-6));
            assertThat(sum(
                            postings,
                            posting -> posting.account() == Account.COMMUNITY
                                    && posting.community().equals("c0")))
                    .isCloseTo(margin == Use.KEEP ? a * flowKw * flowKw * hours : 0, within(2e-5));
            assertThat(sum(postings, posting -> posting.item() == Item.SHARING && "c1p0".equals(posting.prosumer())))
                    .isCloseTo(awards.get(1)[0] * positions.get(1).sharingPrice() * hours, within(1e-6));
            String leftOut = members.get(0).get(awards.get(0).length - 1).id();
            assertThat(postings)
                    .filteredOn(posting -> leftOut.equals(posting.prosumer()))
                    .singleElement()
                    .matches(posting -> posting.amount().signum() == 0);
        }
    }

    /** Loops, reactances a million apart, large constraint factors, and prices and powers up to a million. */
    @Test
    void noHonestClearingIsRefusedAtAnyScale() {
        double largestRemainder = 0;
        for (int seed = 0; seed < 500; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Market market = randomMarket(random);
            Grid grid = new Grid(market);
            double price = Math.pow(10, random.nextInt(-2, 7));
            double kw = Math.pow(10, random.nextInt(-1, 7));
            Prices prices = new Prices(
                    random.nextDouble(-price, price),
                    random.doubles(grid.size(), -price, price).toArray());
            double[] exportsKw =
                    random.doubles(market.communities().size(), -kw, kw).toArray();
            exportsKw[0] +=
                    random.nextDouble(-9e-4, 9e-4) - Arrays.stream(exportsKw).sum();

            List<Posting> postings = entry(market, prices, grid.basePrices(prices), exportsKw, grid.flowsKw(exportsKw));

            assertThat(Posting.total(postings)).as("seed " + seed).isZero();
            largestRemainder =
                    Math.max(largestRemainder, Math.abs(sum(postings, posting -> posting.item() == Item.ROUNDING)));
        }
        assertThat(largestRemainder)
                .as("some cases leave far more than the decimals' rounding")
                .isGreaterThan(0.01);
    }

    /** The honest values are a base price of 0.15, a flow of 100 kW and an import of 100 kW. */
    @ParameterizedTest
    @CsvSource({
        "0.1500001, 100, -100, 'leave -0.000010 over, but rounding explains at most 0.0000030'",
        "0.15, 100.001, -100, 'leave -0.000050 over'",
        "0.15, -100, -100, 'leave 10.000000 over'",
        "0.15, 100, -99.998, 'net exports sum to 0.00200000 kW, but the clearing''s tolerance is 0.00100000 kW'"
    })
    void aClearingThatDoesNotAddUpIsRefused(double basePrice, double flowKw, double otherExportKw, String message) {
        Prices prices = new Prices(0.2, new double[] {-0.05});
        assertThatThrownBy(() -> entry(
                        TWO_BUSES,
                        prices,
                        new double[] {basePrice, 0.2},
                        new double[] {100, otherExportKw},
                        new double[] {flowKw}))
                .isInstanceOf(NoBillException.class)
                .hasMessageContaining(message);
    }

    private static Market randomMarket(SplittableRandom random) {
        int buses = random.nextInt(2, 40);
        double decades = random.nextDouble(0.1, 6);
        List<Line> lines = new ArrayList<>();
        int loops = random.nextInt(3) * 3;
        for (int k = 1; k < buses + loops; k++) {
            int bus = k < buses ? k : random.nextInt(1, buses);
            lines.add(new Line("b" + bus, "b" + random.nextInt(bus), 1.0, Math.pow(10, -random.nextDouble(decades))));
        }
        List<Community> communities = IntStream.range(0, buses)
                .mapToObj(i -> new Community("c" + i, "b" + i, 1e-4))
                .toList();
        List<Constraint> constraints = random.nextBoolean()
                ? List.of()
                : List.of(
                        new Constraint("k", Map.of("c0", random.nextDouble(1000), "c1", -random.nextDouble(1000)), 1));
        return new Market(null, "b0", lines, communities, constraints);
    }

    /** Each community has one member, and the rent is paid back. */
    private static List<Posting> entry(
            Market market, Prices prices, double[] basePrices, double[] exportsKw, double[] flowsKw) {
        List<List<BilledMember>> members = new ArrayList<>();
        List<double[]> awards = new ArrayList<>();
        List<Position> positions = new ArrayList<>();
        for (int i = 0; i < exportsKw.length; i++) {
            String id = market.communities().get(i).id();
            double sharingPrice = basePrices[i] - market.communities().get(i).elasticity() * exportsKw[i];
            members.add(List.of(member(id + "p")));
            awards.add(new double[] {exportsKw[i]});
            positions.add(new Position(id, basePrices[i], sharingPrice, exportsKw[i]));
        }
        Trade live = new Trade(Settings.DEFAULT_TOLERANCE_KW, prices, positions, flowsKw, awards);
        return postings(HOUR, new PaybackRule(Use.KEEP, Use.MEMBERS), market, members, live);
    }

    private static List<Posting> postings(
            Interval interval, PaybackRule payback, Market market, List<List<BilledMember>> members, Trade live) {
        BillingRule rule = new BillingRule(Basis.AWARDED, payback, List.of(), null, null);
        return Billing.of(new BillingInput(interval, rule, market, members, live))
                .postings();
    }

    private static BilledMember member(String id) {
        return new BilledMember(id, null, null, null, null);
    }

    private static double sum(List<Posting> postings, Predicate<Posting> which) {
        return Posting.total(postings.stream().filter(which).toList()).doubleValue();
    }
}

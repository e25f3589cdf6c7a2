package org.commonwatt.bidding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.commonwatt.market.Member;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Exclusion.Reason;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.junit.jupiter.api.Test;

class BiddingTest {
    private static final Tariff UTILITY = new Tariff(0.2, 0.05);
    private static final double ELASTICITY = 0.01;
    private static final SupplyCurve STANDING = new SupplyCurve(new double[] {0, 0.1}, new double[] {0, 10});

    private Bidding bidding;

    private static Member member(String id) {
        return new Member(id, null, null);
    }

    private static Call call(Samples known, Exclusion... exclusions) {
        return new Call("c", ELASTICITY, 0.14, known, null, List.of(exclusions));
    }

    private void open(Member... members) {
        bidding = new Bidding("c", List.of(members), Settings.defaults(), UTILITY);
        bidding.open(1, call(Samples.NONE), prosumer -> !prosumer.equals("offline"));
    }

    private void openNext(int round) {
        Reply last = bidding.reply().orElseThrow();
        bidding.open(round, call(last.samples(), last.exclusions().toArray(Exclusion[]::new)), prosumer -> true);
    }

    private double[] along(DoubleUnaryOperator curve) {
        return Arrays.stream(bidding.quote().orElseThrow().prices()).map(curve).toArray();
    }

    private Verdict bid(String prosumer, DoubleUnaryOperator curve) {
        return bidding.bid(bidding.exchange(), prosumer, along(curve));
    }

    private Reason reasonFor(DoubleUnaryOperator curve) {
        open(member("good"), new Member("bad", 1e300, null));
        assertThat(bid("bad", curve)).isEqualTo(Verdict.LEFT_OUT);
        bid("good", price -> 2);
        assertThat(bidding.reply().orElseThrow().samples().exportsKw()).containsOnly(2);
        assertThat(bidding.shares(1).orElseThrow().prosumers()).containsExactly("good");
        return bidding.exclusion("bad").orElseThrow().reason();
    }

    @Test
    void anAgentThatAlwaysBidsAtTheLastMomentCostsThreeWaits() {
        assertThat(roundsKept(0.01, 0.99)).isEqualTo(2);
        assertThat(bidding.exclusion("last").orElseThrow().reason()).isEqualTo(Reason.SLOW);
        assertThat(bidding.shares(3).orElseThrow().prosumers()).containsExactly("first");
    }

    @Test
    void aDelayThatHitsEveryoneBlamesNobody() {
        assertThat(roundsKept(0.8, 0.99)).isEqualTo(20);
    }

    private int roundsKept(double firstAt, double lastAt) {
        open(member("first"), member("last"));
        for (int round = 1; round <= 20; round++) {
            bidding.elapsed(firstAt);
            assertThat(bid("first", price -> 2)).isEqualTo(Verdict.ACCEPTED);
            bidding.elapsed(lastAt);
            if (bid("last", price -> 1) != Verdict.ACCEPTED) {
                return round - 1;
            }
            openNext(round + 1);
        }
        return 20;
    }

    @Test
    void leavesOutBidsThatNoRisingCurveGives() {
        assertThat(reasonFor(price -> Double.NaN)).isEqualTo(Reason.NOT_A_NUMBER);
        assertThat(reasonFor(price -> Double.NEGATIVE_INFINITY)).isEqualTo(Reason.NOT_A_NUMBER);
        assertThat(reasonFor(price -> -0.01 * price)).isEqualTo(Reason.FALLING);
        assertThat(reasonFor(price -> 1.0001 * price / ELASTICITY)).isEqualTo(Reason.TOO_STEEP);
        assertThat(reasonFor(price -> 1e299)).isEqualTo(Reason.OVER_CAP);
    }

    @Test
    void noShareIsOverItsCap() {
        open(new Member("over", 1.0, null), new Member("rounded", 1.0, null));
        assertThat(bid("over", price -> -1.001)).isEqualTo(Verdict.LEFT_OUT);
        assertThat(bid("rounded", price -> 1.0000005)).isEqualTo(Verdict.ACCEPTED);
        assertThat(bidding.exclusion("over").orElseThrow().reason()).isEqualTo(Reason.OVER_CAP);
        assertThat(bidding.shares(1).orElseThrow().sharedKw()).containsExactly(1);
    }

    @Test
    void catchesAContradictionOfAnyEarlierRound() {
        open(member("a"));
        bid("a", price -> 1);
        bidding.open(2, new Call("c", ELASTICITY, 0.3, Samples.NONE, 5.0, List.of()), prosumer -> true);
        assertThat(bid("a", price -> 1)).isEqualTo(Verdict.ACCEPTED);
        bidding.open(3, call(Samples.NONE), prosumer -> true);
        assertThat(bid("a", price -> price < 0.1 ? 0.99 : 1)).isEqualTo(Verdict.LEFT_OUT);

        Reply reply = bidding.reply().orElseThrow();
        assertThat(reply.restarted()).isTrue();
        assertThat(reply.exclusions()).extracting(Exclusion::reason).containsExactly(Reason.CONTRADICTS_EARLIER_BID);
    }

    @Test
    void toleratesHonestRoundingAtEveryScale() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            double scale = Math.pow(10, random.nextInt(-2, 7));
            double a = Math.pow(10, random.nextDouble(-8, 1));
            Tariff tariff = new Tariff(scale, scale * random.nextDouble(-0.5, 1));
            double ownKw = random.nextDouble(-50, 50);
            DoubleUnaryOperator exact = price -> Math.max(
                    price / a - tariff.buyPrice() / a, Math.min(ownKw, (price - tariff.sellPrice()) * (1 / a)));
            bidding = new Bidding("c", List.of(member("exact"), member("rounded")), Settings.defaults(), tariff);
            double basePrice = scale * random.nextDouble(-10, 10);
            Samples known = Samples.NONE;
            for (int round = 1; round <= 12; round++) {
                bidding.open(round, new Call("c", a, basePrice, known, null, List.of()), prosumer -> true);
                bid("exact", exact);
                bid("rounded", price -> Math.rint(exact.applyAsDouble(price) * 1e6) / 1e6);
                assertThat(bidding.reply().orElseThrow().exclusions()).isEmpty();
                known = bidding.reply().orElseThrow().samples();
            }
        }
    }

    @Test
    void tellsRepeatedChangedLateAndStaleBidsApart() {
        open(member("a"), member("slow"));
        double[] first = along(price -> 1);
        assertThat(bidding.bid(1, "a", first)).isEqualTo(Verdict.ACCEPTED);
        assertThat(bidding.bid(1, "a", first)).isEqualTo(Verdict.REPEATED);
        assertThat(bid("a", price -> 2)).isEqualTo(Verdict.CHANGED);
        assertThat(bidding.bid(2, "a", first)).isEqualTo(Verdict.STALE);
        assertThat(bidding.bid(1, "stranger", first)).isEqualTo(Verdict.STALE);
        bidding.expire(1);
        assertThat(bidding.bid(1, "slow", first)).isEqualTo(Verdict.LATE);
        assertThat(bidding.reply().orElseThrow().exportKw()).isEqualTo(1);

        openNext(2);
        assertThat(bidding.bid(1, "a", first)).isEqualTo(Verdict.REPEATED);
        assertThat(bidding.awaits("slow")).isFalse();
        bidding.expire(1);
        assertThat(bid("a", price -> 1)).isEqualTo(Verdict.ACCEPTED);
        assertThat(bidding.reply().orElseThrow().restarted()).isFalse();
        assertThat(bidding.bid(1, "a", first)).isEqualTo(Verdict.STALE);
        assertThat(bidding.shares(1)).isEmpty();
    }

    @Test
    void standingBidsAnswerForTheOfflineAndTheSilent() {
        open(new Member("offline", 2.0, STANDING), new Member("silent", null, STANDING), member("none"));
        assertThat(bidding.awaits("offline")).isFalse();
        bidding.expire(1);

        assertThat(bidding.reply().orElseThrow().exclusions())
                .extracting(exclusion -> exclusion.reason() + " " + exclusion.standingBid())
                .containsExactly("offline true", "silent true", "silent false");
        Shares shares = bidding.shares(1).orElseThrow();
        assertThat(shares.prosumers()).containsExactly("offline", "silent");
        // At the middle price, x / 100 + 0.01 x = 0.125.
        assertThat(shares.sharedKw()).containsExactly(new double[] {2, 6.25}, within(1e-12));
        openNext(2);
        assertThat(bidding.reply()).as("a round with nobody to wait for").isPresent();
    }

    @Test
    void aReplicaTakesOverWithTheKnownExclusionsAndWaitsForTheRest() {
        bidding = new Bidding(
                "c", List.of(member("out"), new Member("moving", null, STANDING)), Settings.defaults(), UTILITY);
        bidding.open(3, call(Samples.NONE, new Exclusion("c", "out", Reason.FALLING, "", false)), prosumer -> false);
        assertThat(bid("out", price -> 1)).isEqualTo(Verdict.LEFT_OUT);
        assertThat(bid("moving", price -> 1)).isEqualTo(Verdict.ACCEPTED);
        assertThat(bidding.reply().orElseThrow().exclusions()).isEmpty();

        openNext(5);
        bid("moving", price -> 1);
        assertThat(bidding.reply().orElseThrow().restarted())
                .as("after a round that was served elsewhere")
                .isTrue();
    }

    @Test
    void sumsInMemberOrderWhateverTheArrivalOrder() {
        double[] bidsKw = new Random(2).doubles(11_250, -1e3, 1e3).toArray();
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, bidsKw.length).boxed().toList());
        open(order.stream().map(j -> member("p" + j)).toArray(Member[]::new));
        Collections.shuffle(order, new Random(3));
        order.forEach(j -> bid("p" + j, price -> bidsKw[j]));

        assertThat(bidding.reply().orElseThrow().exportKw())
                .isEqualTo(Arrays.stream(bidsKw).reduce(0, Double::sum));
        assertThat(bidding.shares(1).orElseThrow().sharedKw()).isEqualTo(bidsKw);
    }

    @Test
    void aLongHistoryIsThinnedAndKeepsItsLonePoints() {
        BidHistory history = new BidHistory();
        DoubleStream.concat(DoubleStream.of(-1, 0, 9), new Random(4).doubles(1200, 5, 5.001))
                .forEach(price -> history.add(new Exchange(1, new Quote(new double[] {price}, 0), 1, new BitSet())));

        assertThat(history.around(-0.5)).extracting(BidHistory.Point::price).containsExactly(-1.0, 0.0);
        assertThat(new Random(4)
                        .doubles(1200, 5, 5.001)
                        .filter(price -> history.around(price).get(0).price() == price))
                .hasSize(1024 - 3);
    }
}

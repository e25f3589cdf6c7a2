package org.commonwatt.bidding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Member;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One community with a = 0.01, cleared through the real loops. */
class BidBoundTest {
    private static final Tariff UTILITY = new Tariff(0.3, 0.1);
    private static final double A = 0.01;

    /** A member, and its bid at a price and an elasticity. */
    private record Home(Member member, DoubleBinaryOperator response, boolean averages) {}

    private static Home fixed(String id, double kw) {
        return new Home(new Member(id, null, null), (price, a) -> kw, false);
    }

    /** It has {@code ownKw} to spare and follows the paper's formula, against what it is told is the utility. */
    private static Home byFormula(String id, double ownKw, @Nullable Terms terms) {
        Tariff told = terms == null ? UTILITY : terms.asUtility();
        return new Home(
                new Member(id, null, null, terms),
                (price, a) -> Math.max((price - told.buyPrice()) / a, Math.min(ownKw, (price - told.sellPrice()) / a)),
                true);
    }

    private static Outcome clear(Algorithm algorithm, Home... homes) {
        Settings settings = algorithm == Algorithm.FAST ? Settings.fast(1e-6) : Settings.paper(1e-4);
        Bidding bidding =
                Bidding.bounded("c", Stream.of(homes).map(Home::member).toList(), settings, UTILITY);
        Communities community = new Communities() {
            @Override
            public List<Reply> round(int number, List<Call> calls) {
                bidding.open(number, calls.get(0), id -> false);
                while (bidding.quote().isPresent()) {
                    Quote quote = bidding.quote().orElseThrow();
                    int exchange = bidding.exchange();
                    for (int j = 0; j < homes.length; j++) {
                        if (homes[j].member().standingBid() == null) {
                            assertThat(bidding.bid(exchange, homes[j].member().id(), bid(homes[j], j, quote)))
                                    .isEqualTo(Verdict.ACCEPTED);
                        }
                    }
                }
                return List.of(bidding.reply().orElseThrow());
            }

            @Override
            public Optional<List<Shares>> shares(int number, List<Reply> replies) {
                return bidding.shares(number).map(List::of);
            }
        };
        Market market = new Market(UTILITY, null, List.of(), List.of(new Community("c", null, A)), List.of());
        Outcome outcome = WideAreaMarket.clear(market, settings, null, community, round -> {});
        assertThat(outcome.status()).as(outcome.reason()).isEqualTo(Status.CLEARED);
        return outcome;
    }

    private static double[] bid(Home home, int index, Quote quote) {
        Averaging averaging = quote.averaging();
        return Arrays.stream(quote.prices())
                .map(price -> averaging == null || !home.averages()
                        ? home.response().applyAsDouble(price, A)
                        : Averaging.bidKw(price, A, averaging.rho(), averaging.previousKw(index), home.response()))
                .toArray();
    }

    private static void assertEnds(Outcome outcome, double price, double[] sharedKw, String... bounded) {
        assertThat(outcome.communities().get(0).sharingPrice()).isCloseTo(price, within(1e-5));
        assertThat(outcome.shares().get(0).sharedKw()).containsExactly(sharedKw, within(1e-3));
        assertThat(outcome.shares().get(0).bounded()).isEqualTo(bounded.length == 0 ? null : List.of(bounded));
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void aFixedBidOfAMillionKwSellsWhatItsNeighbourUses(Algorithm algorithm) {
        assertEnds(clear(algorithm, fixed("big", 1e6), byFormula("home", -3, null)), 0.13, new double[] {3, -3}, "big");
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void wattsTypedForKwBuyWhatANeighbourMakes(Algorithm algorithm) {
        assertEnds(
                clear(algorithm, fixed("typo", -2500), byFormula("sun", 4, null)), 0.26, new double[] {-4, 4}, "typo");
    }

    @Test
    void aFixedBidThatNobodyTakesLeavesThePriceAtTheEdgeOfTheBand() {
        assertEnds(clear(Algorithm.FAST, fixed("big", 1e6), fixed("idle", 0)), 0.1, new double[] {0, 0}, "big");
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void bidsByTheFormulaAreNeverCut(Algorithm algorithm) {
        assertEnds(
                clear(algorithm, byFormula("sun", 9, null), byFormula("home", -3, null)), 0.13, new double[] {3, -3});
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void anAgentThatReadsOnlyTheUtilityResellsNothing(Algorithm algorithm) {
        Outcome outcome = clear(
                algorithm,
                byFormula("sun", 4, new Terms(UTILITY, 0.02, 0)),
                byFormula("cheap", -2, new Terms(new Tariff(0.15, 0.05), 0.02, 0)),
                byFormula("dear", -6, new Terms(new Tariff(0.4, 0.1), 0.02, 0)));

        assertEnds(outcome, 0.34, new double[] {4, 0, -4}, "sun", "cheap");
    }

    @Test
    void aStandingBidKeepsToItsMembersTerms() {
        SupplyCurve twoKw = new SupplyCurve(new double[] {0}, new double[] {2});
        Home away = new Home(
                new Member("away", null, twoKw, new Terms(new Tariff(0.15, 0.05), 0, 0.01)), (price, a) -> 0, false);

        assertEnds(clear(Algorithm.FAST, away, byFormula("home", -6, new Terms(UTILITY, 0, 0.01))), 0.28, new double[] {
            2, -2
        });
    }
}

package org.commonwatt.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.commonwatt.market.Community;
import org.commonwatt.market.Tariff;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The paper's propositions, on seeded markets. Those on one prosumer's dispatch are in the agent's ProsumerTest, and
 * the two on equivalent convex problems in the command's LibrarySolverTest.
 */
class PropositionsTest {
    private static final double MONEY = 1e-7;
    private static final double PRICE = 1e-6;

    /** One prosumer at the equilibrium. */
    private record Seat(TestProsumer prosumer, double sharedKw, double price, double elasticity, Tariff utility) {
        /** What it pays in all if it alone moves to this share, which moves the sharing price too. */
        double bill(double otherKw) {
            return prosumer.costPerHour(otherKw, utility) - (price - elasticity * (otherKw - sharedKw)) * otherKw;
        }

        double shadowPrice() {
            return price - elasticity * sharedKw;
        }
    }

    /** One community at the equilibrium. */
    private record Lam(Position position, List<Seat> seats) {}

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void nobodyIsWorseOffThanAlone(RandomMarket.Kind kind) {
        for (Seat seat : seats(kind)) {
            assertThat(seat.bill(seat.sharedKw())).as("%s", seat).isLessThanOrEqualTo(seat.bill(0) + MONEY);
        }
    }

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void nobodyGainsByDeviating(RandomMarket.Kind kind) {
        for (Seat seat : seats(kind)) {
            TestProsumer p = seat.prosumer();
            double minKw = seat.utility() == null ? p.minGenerationKw() - p.demandKw() : -p.maxShareKw();
            double maxKw = seat.utility() == null ? p.maxGenerationKw() - p.demandKw() : p.maxShareKw();
            double best = DoubleStream.of(-100, -10, -1, -0.1, -0.01, 0.01, 0.1, 1, 10, 100)
                    .map(moveKw -> seat.bill(Math.max(minKw, Math.min(maxKw, seat.sharedKw() + moveKw))))
                    .min()
                    .orElseThrow();
            assertThat(best).as("%s", seat).isGreaterThanOrEqualTo(seat.bill(seat.sharedKw()) - MONEY);
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CAPPED", "NO_UTILITY"})
    void theSharingPriceIsAnAverageAndKeepsWithinTheTariff(RandomMarket.Kind kind) {
        int bounded = 0;
        for (Lam lam : lams(kind)) {
            double base = lam.position().basePrice();
            double price = lam.position().sharingPrice();
            double shadows = lam.seats().stream().mapToDouble(Seat::shadowPrice).sum();
            assertThat(price).isCloseTo((base + shadows) / (1 + lam.seats().size()), within(PRICE));
            Tariff utility = lam.seats().isEmpty() ? null : lam.seats().get(0).utility();
            if (utility != null && base >= utility.sellPrice() - PRICE && base <= utility.buyPrice() + PRICE) {
                assertThat(price).isBetween(utility.sellPrice() - 2 * PRICE, utility.buyPrice() + 2 * PRICE);
                bounded++;
            }
        }
        assertThat(bounded).isPositive();
    }

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void exportsNeverFallAsTheBasePriceRises(RandomMarket.Kind kind) {
        for (long seed = 0; seed < 5; seed++) {
            RandomMarket drawn = RandomMarket.of(kind, seed);
            Community community = drawn.market().communities().get(0);
            double top = kind == RandomMarket.Kind.YEN ? 60 : 0.4;
            double beforeKw = Double.NEGATIVE_INFINITY;
            for (int step = -10; step <= 30; step++) {
                double exportKw = OneLam.exportKw(drawn, community, top * step / 30);
                assertThat(exportKw).as("seed %d, step %d", seed, step).isGreaterThanOrEqualTo(beforeKw - 1e-5);
                beforeKw = exportKw;
            }
        }
    }

    private static List<Seat> seats(RandomMarket.Kind kind) {
        List<Seat> seats =
                lams(kind).stream().flatMap(lam -> lam.seats().stream()).toList();
        assertThat(seats).isNotEmpty();
        return seats;
    }

    private static List<Lam> lams(RandomMarket.Kind kind) {
        List<Lam> lams = new ArrayList<>();
        for (long seed = 0; seed < 8; seed++) {
            RandomMarket drawn = RandomMarket.of(kind, seed);
            Outcome outcome = drawn.clear(Settings.fast(1e-6), null);
            assertThat(outcome.status()).as("seed %d", seed).isEqualTo(Status.CLEARED);
            for (int i = 0; i < outcome.communities().size(); i++) {
                Position position = outcome.communities().get(i);
                List<TestProsumer> members = drawn.members().get(position.community());
                double[] sharedKw = outcome.shares().get(i).sharedKw();
                double a = drawn.market().communities().get(i).elasticity();
                lams.add(new Lam(
                        position,
                        IntStream.range(0, members.size())
                                .mapToObj(j -> new Seat(
                                        members.get(j),
                                        sharedKw[j],
                                        position.sharingPrice(),
                                        a,
                                        drawn.market().utility()))
                                .toList()));
            }
        }
        return lams;
    }
}

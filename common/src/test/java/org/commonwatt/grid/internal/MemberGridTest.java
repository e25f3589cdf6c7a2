package org.commonwatt.grid.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.grid.internal.Cases.TWO_BUS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.commonwatt.grid.internal.Envelopes.Allowance;
import org.commonwatt.grid.internal.Envelopes.Envelope;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.End;
import org.commonwatt.grid.internal.PowerGrid.Section;
import org.junit.jupiter.api.Test;

class MemberGridTest {
    private static final double ANY = Double.POSITIVE_INFINITY;

    /** A line of next to no impedance, rated 100 kVA. */
    private static final String RATED = TWO_BUS + "mpc.branch(1, 3:6) = [1e-5 1e-5 0 0.1];";

    /** A source, then buses 2 and 3, each 1 pu of resistance further, and bus 4 on a feeder of its own. */
    private static final String STREET = TWO_BUS + """
            mpc.bus = [1 3 0 0 0 0 1 1 0 1 1 1.1 0.9; 2 1 0 0 0 0 1 1 0 1 1 1.1 0.9; 3 1 0 0 0 0 1 1 0 1 1 1.1 0.9
                       4 1 0 0 0 0 1 1 0 1 1 1.1 0.9];
            mpc.branch = [1 2 1 0 0 0 0 0 0 0 1; 2 3 1 0 0 0 0 0 0 0 1; 1 4 1 0 0 0 0 0 0 0 1];
            """;

    private final List<Connection> connections = new ArrayList<>();
    private final List<Request> requests = new ArrayList<>();
    private EnvelopeRules rules = EnvelopeRules.DEFAULTS;

    @Test
    void whatFitsIsNotCut() {
        ask("2", -30, 60);
        Envelopes envelopes = envelopes(RATED);
        assertThat(envelopes.members())
                .containsExactly(new Envelope("m0", new Allowance(60, 60, null), new Allowance(30, 30, null)));
        assertThat(envelopes.binding()).isEmpty();
        assertThat(envelopes.unmet()).isEmpty();
    }

    @Test
    void aRatingCutsEveryoneBehindItByTheSameShareAndKeepsItsMargin() {
        rules = new EnvelopeRules(0.1, 0, 4.2);
        ask("2", 0, 120);
        ask("2", 0, 60);
        Envelopes envelopes = envelopes(RATED);
        assertThat(exportKw(envelopes, 0)).isCloseTo(60, within(0.01));
        assertThat(exportKw(envelopes, 1)).isCloseTo(30, within(0.01));
        assertThat(envelopes.binding())
                .isEqualTo(Map.of(new LimitName(LimitName.Kind.RATING, "branch 1 (1 -> 2)"), Set.of("m0", "m1")));
    }

    @Test
    void aVoltageCutsEachByHowMuchItRaisesIt() {
        rules = new EnvelopeRules(0, 0.02, 4.2);
        Stream.of("2", "3", "4").forEach(bus -> ask(bus, 0, 400));
        Envelopes envelopes = envelopes(STREET);
        assertThat((400 - exportKw(envelopes, 1)) / (400 - exportKw(envelopes, 0)))
                .isCloseTo(2, within(0.1));
        assertThat(exportKw(envelopes, 2)).isEqualTo(400);
        assertThat(atLimits(Cases.read(STREET), envelopes, 1).voltagePu().get("3"))
                .isBetween(1.0799, 1.08);
        assertThat(envelopes.binding()).containsOnlyKeys(new LimitName(LimitName.Kind.MAX_VOLTAGE, "3"));
    }

    @Test
    void fixedDemandAndTheFloorAreKeptEvenIfALimitBreaks() {
        ask("2", -110, -99);
        ask("2", -11, 0);
        ask("2", -3, 0);
        Envelopes envelopes = envelopes(RATED);
        assertThat(envelopes.members())
                .extracting(one -> one.imports().limitKw())
                .containsExactly(99.0, 4.2, 3.0);
        assertThat(envelopes.unmet())
                .extracting(Violation::text)
                .containsExactly("the rating of branch 1 (1 -> 2): loaded to 106.2%");
    }

    @Test
    void aConnectionCutsWhatCanMoveAndReportsWhatCannot() {
        connections.add(new Connection("small", "2", 5, 7));
        requests.add(new Request(-20, 20));
        connections.add(new Connection("over", "2", 5, 7));
        requests.add(new Request(-9, -9));
        Envelopes envelopes = envelopes(RATED);
        LimitName own = new LimitName(LimitName.Kind.CONNECTION, "small");
        assertThat(envelopes.members().get(0))
                .isEqualTo(new Envelope("small", new Allowance(20, 5, own), new Allowance(20, 7, own)));
        assertThat(envelopes.members().get(1).imports()).isEqualTo(new Allowance(9, 9, null));
        assertThat(envelopes.unmet())
                .extracting(Violation::text)
                .containsExactly("the connection of over: 9.0 kW against 7.0");
    }

    @Test
    void anotherCustomersLoadCountsAgainstImportsAndNeverHelpsExports() {
        ask("3", -200, 200);
        Envelopes envelopes =
                envelopes(STREET + "mpc.branch(:, 3) = 1e-5; mpc.branch(1, 6) = 0.1; mpc.bus(2:3, 3) = 0.04;");
        assertThat(exportKw(envelopes, 0)).isCloseTo(100, within(0.01));
        assertThat(envelopes.members().get(0).imports().limitKw()).isCloseTo(60, within(0.01));
    }

    @Test
    void aRequestWithNoSolutionIsCutToTheBand() {
        ask("3", -50_000, 0);
        Envelopes envelopes = envelopes(STREET);
        // At 0.9 pu, 2 pu of resistance pass 0.05 pu of current.
        assertThat(envelopes.members().get(0).imports().limitKw()).isBetween(449.0, 450.0);
        assertThat(envelopes.unmet()).isEmpty();
    }

    @Test
    void fixedDemandWithNoSolutionIsReported() {
        ask("3", -50_000, -40_000);
        assertThat(envelopes(STREET).unmet())
                .extracting(one -> one.limit().kind())
                .containsExactly(LimitName.Kind.VOLTAGE_COLLAPSE);
    }

    @Test
    void meshedGridsHoldAtBothExtremesWithALimitReached() {
        rules = new EnvelopeRules(0, 0, 0);
        for (int seed = 0; seed < 40; seed++) {
            PowerGrid grid = meshed(new Random(seed));
            Envelopes envelopes = new MemberGrid(grid, connections, rules, false).envelopes(requests);
            assertThat(envelopes.unmet()).as("seed %d", seed).isEmpty();
            for (int sign : new int[] {1, -1}) {
                PowerFlow flow = atLimits(grid, envelopes, sign);
                double loading = requireNonNull(flow.fullest().orElseThrow().loading());
                double deviation = flow.voltagePu().values().stream()
                        .mapToDouble(pu -> Math.abs(pu - 1))
                        .max()
                        .orElseThrow();
                assertThat(Math.max(loading, deviation / 0.1))
                        .as("seed %d, sign %d", seed, sign)
                        .isBetween(0.99, 1 + 1e-9);
            }
        }
    }

    private PowerGrid meshed(Random random) {
        connections.clear();
        requests.clear();
        GridBuilder grid = new GridBuilder(1000);
        int buses = 30;
        for (int n = 0; n < buses; n++) {
            grid.bus("" + n, 0.9, 1.1);
            ask("" + n, -10 - 30 * random.nextDouble(), 10 + 30 * random.nextDouble());
        }
        grid.control(0, Control.SLACK, 1, 0);
        for (int b = 1; b < buses + 4; b++) {
            int to = b < buses ? b : 5 + random.nextInt(buses - 5);
            int from = b < buses ? Math.max(0, b - 1 - random.nextInt(3)) : 1 + random.nextInt(to - 1);
            double ratingKva = 100 + 200 * random.nextDouble();
            grid.add(new Branch(
                    "line " + b,
                    new End("" + from, from, ratingKva),
                    new End("" + to, to, ratingKva),
                    Section.line(new Complex(0.02 + 0.2 * random.nextDouble(), 0.05), Complex.ZERO)));
        }
        return grid.build("meshed");
    }

    private PowerFlow atLimits(PowerGrid grid, Envelopes envelopes, int sign) {
        return new MemberGrid(grid, connections, rules, false)
                .flow(envelopes.members().stream()
                        .mapToDouble(one -> sign > 0
                                ? one.exports().limitKw()
                                : -one.imports().limitKw())
                        .toArray());
    }

    private void ask(String bus, double minKw, double maxKw) {
        connections.add(new Connection("m" + connections.size(), bus, ANY, ANY));
        requests.add(new Request(minKw, maxKw));
    }

    private Envelopes envelopes(String grid) {
        return new MemberGrid(Cases.read(grid), connections, rules, false).envelopes(requests);
    }

    private static double exportKw(Envelopes envelopes, int member) {
        return envelopes.members().get(member).exports().limitKw();
    }
}

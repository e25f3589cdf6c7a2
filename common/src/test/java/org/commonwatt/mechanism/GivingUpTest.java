package org.commonwatt.mechanism;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A solver that cannot reach its tolerance says so. Here the curves are too steep for the digits of a price. */
class GivingUpTest {
    private static final double ELASTICITY = 1e-12;
    private static final List<Community> PAIR =
            List.of(new Community("a", "0", ELASTICITY), new Community("b", "1", ELASTICITY));
    private static final Line LINE = new Line("0", "1", null, 1.0);
    private static final Market TREE = new Market(null, "0", List.of(LINE), PAIR, List.of());
    private static final Market LOOP = new Market(null, "0", List.of(LINE, LINE), PAIR, List.of());

    /** Rises by 1 kW from a price of a million to the next double. */
    private static final Samples STEP =
            new Samples(new double[] {-1e7, 1e6, Math.nextUp(1e6), 1e7}, new double[] {0, 0, 1, 1});

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSolverReportsItsMismatch(boolean meshed) {
        CurveClearing.Result balanced = solve(meshed, -1);
        assertThat(balanced.converged()).isTrue();
        assertThat(balanced.complaint()).isEmpty();

        CurveClearing.Result between = solve(meshed, -0.5);
        assertThat(between.converged()).isFalse();
        assertThat(between.mismatchKw()).isEqualTo(0.5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOutcomeSaysThatTheSolverGaveUp(boolean meshed) {
        Communities communities = new Communities() {
            @Override
            public List<Reply> round(int number, List<Call> calls) {
                return List.of(
                        new Reply("a", 1e6, 0, 1, STEP, true, List.of()),
                        new Reply("b", 1e6, -0.5, 1, level(-0.5), true, List.of()));
            }

            @Override
            public Optional<List<Shares>> shares(int number, List<Reply> replies) {
                throw new AssertionError("no round balances");
            }
        };
        Outcome outcome = WideAreaMarket.clear(
                meshed ? LOOP : TREE, Settings.defaults().withMaxRounds(3), null, communities, round -> {});
        assertThat(outcome.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(outcome.reason()).endsWith("the solver gave up on its last price step with a mismatch of 0.500 kW");
    }

    private static CurveClearing.Result solve(boolean meshed, double otherKw) {
        Grid grid = new Grid(meshed ? LOOP : TREE);
        CurveClearing clearing = meshed
                ? new NewtonClearing(grid, PAIR, 1e-7)
                : new TreeClearing(grid, grid.asTree().orElseThrow(), 2, 1e-7);
        SampledCurve[] curves = {new SampledCurve(ELASTICITY, STEP), new SampledCurve(ELASTICITY, level(otherKw))};
        return clearing.clear(curves, new Prices(0, new double[grid.size()]));
    }

    private static Samples level(double exportKw) {
        return new Samples(new double[] {-1e7, 1e7}, new double[] {exportKw, exportKw});
    }
}

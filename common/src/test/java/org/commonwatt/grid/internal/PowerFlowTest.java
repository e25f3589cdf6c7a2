package org.commonwatt.grid.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.grid.internal.Cases.TWO_BUS;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PowerFlowTest {
    private static final double PU = 1e-9;
    private static final double KW = 1e-4;

    @Test
    void twoBusesHaveTheClosedFormsVoltageLossAndLoading() {
        PowerFlow flow = Cases.flow(TWO_BUS + "mpc.branch(1, 6) = 5;");
        double voltage = Cases.farEndPu(1, 0.02, 0.06, 0.5, 0.2);
        double current = Math.hypot(0.5, 0.2) / voltage;
        assertThat(flow.voltagePu().get("2")).isCloseTo(voltage, within(PU));
        assertThat(flow.lossesKw()).isCloseTo(current * current * 0.02 * 10_000, within(KW));
        assertThat(flow.branches().get(0).loading()).isCloseTo(current / 0.5, within(1e-8));
        assertThat(flow.violations())
                .extracting(Violation::text)
                .containsExactly("the rating of branch 1 (1 -> 2): loaded to 110.2%");
        assertThat(flow.iterations()).isBetween(2, 4);
        assertThat(flow.mismatchKva()).isLessThan(1e-4);
    }

    @Test
    void aTapDividesTheSourcesVoltageAndAShiftChangesNoMagnitude() {
        PowerFlow flow = Cases.flow(TWO_BUS + "mpc.branch(1, 9:10) = [0.95 150];");
        assertThat(flow.voltagePu().get("2")).isCloseTo(Cases.farEndPu(1 / 0.95, 0.02, 0.06, 0.5, 0.2), within(PU));
    }

    @Test
    void aLoopSharesTheLoadByAdmittance() {
        PowerFlow flow = Cases.flow(TWO_BUS + """
                mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 5 2 0 0 1 1 0 20 1 1.1 0.9; 3 1 0 0 0 0 1 1 0 20 1 1.1 0.9];
                mpc.branch = [1 2 .03 .09 0 0 0 0 0 0 1; 1 3 .03 .09 0 0 0 0 0 0 1; 3 2 .03 .09 0 0 0 0 0 0 1];
                """);
        assertThat(flow.voltagePu().get("2")).isCloseTo(Cases.farEndPu(1, 0.02, 0.06, 0.5, 0.2), within(PU));
        assertThat(flow.branches().get(0).toKva().re()).isCloseTo(-5000.0 * 2 / 3, within(KW));
    }

    @Test
    void aGeneratorHoldsItsVoltageOnlyWhileInService() {
        String text = TWO_BUS + "mpc.bus(2, 2) = 2; mpc.gen = [1 0 0 9 -9 1 10 1 9 0; 2 1 0 0 0 1.02 10 1 9 0];";
        PowerFlow flow = Cases.flow(text);
        assertThat(flow.voltagePu().get("2")).isEqualTo(1.02);
        assertThat(flow.branches().get(0).toKva().re()).isCloseTo(-4000, within(KW));
        assertThat(Cases.flow(text + "mpc.gen(2, 8) = 0;").voltagePu())
                .isEqualTo(Cases.flow(TWO_BUS).voltagePu());
    }

    @Test
    void saysSoWhenThereIsNoSolution() {
        PowerFlow flow = Cases.flow(TWO_BUS + "mpc.bus(2, 3) = 100;");
        assertThat(flow.status()).isEqualTo(PowerFlow.Status.NO_SOLUTION);
        assertThat(flow.mismatchKva()).isGreaterThan(1000);
        assertThat(flow.mismatchBus()).isEqualTo("2");
        assertThat(flow.voltagePu()).isEmpty();
    }

    @Test
    void aStarIsEliminatedFromItsLeaves() {
        List<Set<Integer>> star = Stream.of(Set.of(1, 2, 3), Set.of(0), Set.of(0), Set.of(0))
                .<Set<Integer>>map(HashSet::new)
                .toList();
        assertThat(MinimumDegree.order(star)).startsWith(1, 2).hasSize(4);
    }
}

package org.commonwatt.wam.clearing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Exclusion.Reason;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** {@code -Dschedules=N} runs more seeds. */
class FaultSimulationTest {
    private final Set<Mishap> mishaps = EnumSet.noneOf(Mishap.class);
    private final Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    private final Set<String> cases = new HashSet<>();

    @Test
    void everyScheduleEndsAtTheEquilibriumOfThoseWhoStayedIn() {
        Logger log = (Logger) LoggerFactory.getLogger(NodeCommunities.class);
        Level level = log.getLevel();
        log.setLevel(Level.OFF);
        List<String> failures = new ArrayList<>();
        int schedules = Integer.getInteger("schedules", 1000);
        for (int seed = 0; seed < schedules && failures.size() < 10; seed++) {
            try {
                run(new FaultSchedule(seed, seed % 3 == 2));
            } catch (AssertionError | RuntimeException e) {
                failures.add("seed " + seed + ": " + e);
            }
        }
        log.setLevel(level);
        assertThat(failures).isEmpty();
        assertThat(mishaps).containsExactly(Mishap.values());
        // These two come from tariffs, not from faults, and OwnPricesMarketTest has them.
        assertThat(reasons).isEqualTo(EnumSet.complementOf(EnumSet.of(Reason.NO_PRICE, Reason.BOUNDED)));
        assertThat(cases)
                .containsExactlyInAnyOrder(
                        "a replica took over",
                        "no replica was left",
                        "death in a round",
                        "death before the shares",
                        "restart in a round",
                        "restart before the shares",
                        "standing bid",
                        "no standing bid",
                        "nobody left");
    }

    @ParameterizedTest
    @CsvSource({"false, -100", "true, -1e12"})
    void aNodeThatInventsADemandIsLeftOutAndTheRestClear(boolean releasedNodes, double inventedKw) {
        for (int seed = 0; seed < 80; seed += 4) {
            FaultSchedule schedule = new FaultSchedule(seed, releasedNodes);
            schedule.inventedKw = inventedKw;
            Simulation simulation = new Simulation(schedule);
            simulation.attempt();

            Outcome outcome = simulation.committed.get(0);
            assertThat(outcome.exclusions()).as("seed %d", seed).singleElement().matches(FaultSimulationTest::blamesC0);
            checkEquilibrium(schedule, outcome);
        }
    }

    /** The other two communities have lost their nodes by then, so nobody is left to clear. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void seed7074BlamesTheInventedDemandAndDoesNotCallTheMarketInfeasible(boolean releasedNodes) {
        Outcome outcome = run(new FaultSchedule(7074, releasedNodes));

        assertThat(outcome.status()).isEqualTo(Status.FAILED);
        assertThat(outcome.exclusions()).anyMatch(FaultSimulationTest::blamesC0);
    }

    private static boolean blamesC0(Exclusion out) {
        return out.community().equals("c0")
                && out.reason() == Reason.UNSETTLED
                && out.detail().contains("retailer");
    }

    private Outcome run(FaultSchedule schedule) {
        Simulation simulation = new Simulation(schedule);
        simulation.attempt();
        assertThat(simulation.committed).hasSize(1);
        Outcome outcome = simulation.committed.get(0);
        outcome.exclusions().forEach(out -> trace(schedule, simulation, out));
        assertThat(outcome.exclusions().stream().map(out -> out.community() + " " + out.prosumer()))
                .doesNotHaveDuplicates();
        if (schedule.recoverable) {
            assertThat(outcome.exclusions()).isEmpty();
        }
        if (outcome.exclusions().stream().filter(out -> out.prosumer() == null).count() == schedule.homes.size()) {
            assertThat(outcome.status()).isEqualTo(Status.FAILED);
            cases.add("nobody left");
        } else {
            checkEquilibrium(schedule, outcome);
        }
        simulation.fenced.stream()
                .filter(late -> late.status() == Status.CLEARED)
                .forEach(late -> checkEquilibrium(schedule, late));
        mishaps.addAll(schedule.happened);
        cases.addAll(simulation.cases);
        return outcome;
    }

    private void trace(FaultSchedule schedule, Simulation simulation, Exclusion out) {
        reasons.add(out.reason());
        if (out.prosumer() == null) {
            List<SimulatedNode> replicas = schedule.replicasOf(out.community()).stream()
                    .map(id -> simulation.nodes.get(id.intValue()))
                    .toList();
            boolean wronged = replicas.stream().anyMatch(node -> node.wronged.contains(out.community()));
            // Shares that do not add up to a false export count against the whole node.
            boolean allFailed =
                    replicas.stream().allMatch(node -> node.brokeDown || (node.troubled && !node.wronged.isEmpty()));
            assertThat(wronged || (out.reason() == Reason.NO_NODE && allFailed))
                    .as("%s has a cause", out)
                    .isTrue();
            return;
        }
        SimulatedHome home = schedule.homesOf(out.community()).stream()
                .filter(one -> one.member.id().equals(out.prosumer()))
                .findFirst()
                .orElseThrow();
        // A node that joins after round 1 cannot tell an offline agent from one that is on its way to it.
        boolean unseen = home.fault == Mishap.OFFLINE && out.reason() == Reason.SILENT;
        // Its 7 kW too many pass a node that bounds nothing, and the WAM may find them sold below the sell price.
        boolean dumped = schedule.releasedNodes
                && home.fault == Mishap.CONTRADICTS_EARLIER_BID
                && out.detail().contains("worse price");
        assertThat(unseen ? "SILENT" : dumped ? "OVER_CAP" : String.valueOf(home.fault))
                .as("the cause of %s", out)
                .isEqualTo(out.reason().name());
        assertThat(out.standingBid()).isEqualTo(home.member.standingBid() != null);
        cases.add(out.standingBid() ? "standing bid" : "no standing bid");
    }

    private static void checkEquilibrium(FaultSchedule schedule, Outcome outcome) {
        assertThat(outcome.status()).as("%s", outcome.reason()).isEqualTo(Status.CLEARED);
        Outcome clean = WideAreaMarket.clear(
                schedule.market, Simulation.SETTINGS, null, new CleanClearing(schedule, outcome), round -> {});
        assertThat(clean.status()).isEqualTo(Status.CLEARED);
        assertThat(clean.exclusions()).isEmpty();
        for (int i = 0; i < clean.shares().size(); i++) {
            Shares shares = outcome.shares().get(i);
            assertThat(shares.prosumers()).isEqualTo(clean.shares().get(i).prosumers());
            assertThat(shares.sharedKw()).containsExactly(clean.shares().get(i).sharedKw(), within(1e-3));
        }
    }
}

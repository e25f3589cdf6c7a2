package org.commonwatt.cli.compare;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.TestProsumer;

/** Ways to make a random market harder for an exact optimum. */
enum Variant {
    AS_DRAWN,
    /** Often leaves some regimes, or all, without a solution. */
    ISLANDED,
    /** Linear costs on a coarse grid, so that curves are all steps and many tie. */
    TIED_STEPS,
    /** Constraints that force a trade, which may be impossible. */
    FORCED;

    RandomMarket of(RandomMarket drawn) {
        Market m = drawn.market();
        List<Constraint> constraints = new ArrayList<>(m.constraints());
        if (this == FORCED) {
            constraints.add(new Constraint("import", Map.of("c0", 1.0), -3));
        }
        return new RandomMarket(
                new Market(this == ISLANDED ? null : m.utility(), m.rootBus(), m.lines(), m.communities(), constraints),
                this == TIED_STEPS ? withCosts(drawn, cost -> Math.rint(cost * 100) / 20, cost -> 0) : drawn.members());
    }

    static Map<String, List<TestProsumer>> withCosts(
            RandomMarket drawn, DoubleUnaryOperator linear, DoubleUnaryOperator quadratic) {
        Map<String, List<TestProsumer>> members = new LinkedHashMap<>(drawn.members());
        members.replaceAll((id, list) -> list.stream()
                .map(p -> new TestProsumer(
                        p.id(),
                        p.demandKw(),
                        p.minGenerationKw(),
                        p.maxGenerationKw(),
                        linear.applyAsDouble(p.costLinear()),
                        quadratic.applyAsDouble(p.costQuadratic()),
                        p.maxShareKw()))
                .toList());
        return members;
    }

    static Comparison compare(RandomMarket drawn) {
        return Comparison.of(new Scenario(
                "drawn", "USD", 60, ZoneOffset.UTC, drawn.market(), drawn.membersAs(Prosumer::new), Set.of()));
    }
}

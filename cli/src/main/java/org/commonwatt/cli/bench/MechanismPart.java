package org.commonwatt.cli.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.generate.PaperCase;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.WideAreaMarket;
import org.jspecify.annotations.Nullable;

/** The mechanism alone: how few exchanges it needs, and how its time compares. */
final class MechanismPart implements Part {
    private static final double COST_ERROR = 1e-3;

    @Override
    public String name() {
        return "mechanism";
    }

    @Override
    public String title() {
        return "ieee123 in one process, warm";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        Scenario ieee = ScenarioReader.bundled();
        Scenario tenfold = PaperCase.generate(1, 10);
        Outcome exact = checked(ieee, null);
        int restarted = Math.max(
                checked(withDemand(ieee, 1.02), exact.asStart()).exchanges(),
                checked(withDemand(ieee, 0.98), exact.asStart()).exchanges());
        List<Figure> figures = new ArrayList<>(List.of(
                Figure.of("Exchanges", exact.exchanges(), "").against(Target.atMost(8)),
                Figure.of(
                                "Exchanges at ten times the size",
                                checked(tenfold, null).exchanges(),
                                "")
                        .against(Target.atMost(10)),
                Figure.of("Exchanges from the last prices, demand 2% up or down", restarted, "")
                        .against(Target.atMost(6))));

        bench.progress().accept("Timing fast and paper");
        Samples fast = InProcess.millis(ieee, 400, 100);
        double cost = InProcess.costPerHour(ieee, exact.shares());
        int rounds = paperRounds(ieee, cost);
        Settings cutShort = Settings.paper(Settings.DEFAULT_TOLERANCE_KW).withMaxRounds(rounds);
        Samples paper = Samples.millis(
                0,
                3,
                () -> InProcess.clear(ieee, cutShort, null),
                outcome -> WrongAnswerException.requireEqual("paper's rounds", outcome.rounds(), rounds));
        figures.add(Figure.median("fast", fast, "ms"));
        figures.add(Figure.median("paper, the " + rounds + " rounds to a cost that stays within 0.1%", paper, "ms"));
        figures.add(Figure.of("fast against paper", paper.median() / fast.median(), "times")
                .against(Target.atLeast(200)));

        bench.progress().accept("Timing 1,230 communities with seven limits a feeder, and with every line limited");
        Samples seven = InProcess.millis(tenfold, 20, 20);
        Samples every = InProcess.millis(withEveryLineLimited(tenfold), 20, 20);
        figures.add(Figure.median("fast, 1,230 communities, seven limits a feeder", seven, "ms"));
        figures.add(Figure.median("fast, 1,230 communities, every line limited", every, "ms"));
        figures.add(Figure.of("Every line against seven", every.median() / seven.median(), "times")
                .against(Target.atMost(3)));

        CentralQp.find(bench).ifPresent(solver -> {
            Samples central = solver.millis(ieee, cost, 3);
            figures.add(Figure.median(solver.name(), central, "ms"));
            figures.add(Figure.of("fast against the central solver", central.median() / fast.median(), "times")
                    .against(Target.atLeast(50)));
            figures.add(Figure.median(
                    solver.name() + ", ten times the size",
                    solver.millis(
                            tenfold,
                            InProcess.costPerHour(
                                    tenfold, checked(tenfold, null).shares()),
                            1),
                    "ms"));
        });
        return figures;
    }

    private static Outcome checked(Scenario scenario, @Nullable Start start) {
        return InProcess.check(scenario, InProcess.clear(scenario, Settings.defaults(), start));
    }

    /** The round from which the cost stays close. It can pass through the right value earlier, far from balance. */
    private static int paperRounds(Scenario scenario, double cost) {
        Settings settings = Settings.paper(1);
        Communities communities = new InProcessCommunities(scenario.market().utility(), settings, scenario.members());
        int[] lastFar = {0};
        Outcome outcome = WideAreaMarket.clear(scenario.market(), settings, null, communities, round -> {
            double now = InProcess.costPerHour(
                    scenario,
                    communities.shares(round.number(), round.replies()).orElseThrow());
            lastFar[0] = Math.abs(now / cost - 1) > COST_ERROR ? round.number() : lastFar[0];
        });
        WrongAnswerException.requireClose(
                "paper's cost", InProcess.costPerHour(scenario, outcome.shares()), cost, COST_ERROR * cost);
        return lastFar[0] + 1;
    }

    private static Scenario withDemand(Scenario scenario, double factor) {
        Map<String, List<Prosumer>> members = new LinkedHashMap<>();
        scenario.members()
                .forEach((community, prosumers) -> members.put(
                        community,
                        prosumers.stream()
                                .map(p -> new Prosumer(
                                        p.id(),
                                        p.demandKw() * factor,
                                        p.minGenerationKw(),
                                        p.maxGenerationKw(),
                                        p.costLinear(),
                                        p.costQuadratic(),
                                        p.maxShareKw()))
                                .toList()));
        return InProcess.with(scenario, scenario.market(), members);
    }

    /** Each limit is four fifths of what its line carried, so that very many of them bind. */
    private static Scenario withEveryLineLimited(Scenario scenario) {
        Market market = scenario.market();
        double[] flowsKw = checked(scenario, null).flowsKw();
        List<Line> lines = new ArrayList<>();
        market.lines()
                .forEach(line -> lines.add(new Line(
                        line.fromBus(), line.toBus(), 0.8 * Math.abs(flowsKw[lines.size()]), line.reactance())));
        return InProcess.with(
                scenario,
                new Market(market.utility(), market.rootBus(), lines, market.communities(), market.constraints()),
                scenario.members());
    }
}

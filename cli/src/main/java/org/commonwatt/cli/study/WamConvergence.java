package org.commonwatt.cli.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.study.Chart.Axis;
import org.commonwatt.cli.study.Chart.Kind;
import org.commonwatt.cli.study.Chart.Scale;
import org.commonwatt.cli.study.Chart.Value;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.table.TableWriter;

/** How both algorithms converge to the equilibrium, round by round. */
final class WamConvergence {
    private final StudyCase subject;
    private final Progress progress;
    private final List<Integer> followed;
    private final double exactCost;
    private final Table table;
    private long exchanges;

    private WamConvergence(StudyCase subject, Progress progress) {
        this.subject = subject;
        this.progress = progress;
        followed = subject.followed();
        exactCost = subject.exact().cleared() ? subject.exact().totalCost() : Double.NaN;
        List<String> columns = new ArrayList<>(List.of(
                "algorithm",
                "round",
                "exchanges",
                "residual_kw",
                "total_cost",
                "cost_relative_error",
                "balance_price"));
        followed.forEach(i -> columns.add(priceOf(i).column()));
        table = new Table("wam-convergence.csv", columns, new ArrayList<>());
    }

    static Section of(StudyCase subject, Settings paper, Progress progress) {
        WamConvergence study = new WamConvergence(subject, progress);
        List<String> notes =
                new ArrayList<>(List.of(study.run("fast", Settings.defaults()), study.run("paper", paper)));
        notes.add("The paper's algorithm ran with the safeguarded steps, for at most " + paper.maxRounds()
                + " rounds (--paper-rounds), to a tolerance of " + TableWriter.number(paper.toleranceKw()) + " kW.");
        return new Section("Convergence of the wide-area market", notes, study.table, study.charts(), List.of());
    }

    private String run(String name, Settings settings) {
        exchanges = 0;
        Communities communities = new InProcessCommunities(
                subject.market().utility(), settings, subject.scenario().members());
        Outcome outcome = WideAreaMarket.clear(subject.market(), settings, null, communities, round -> {
            exchanges += round.exchanges();
            double cost = communities
                    .shares(round.number(), round.replies())
                    .map(this::cost)
                    .orElse(Double.NaN);
            List<Object> row = new ArrayList<>(List.of(
                    name,
                    round.number(),
                    exchanges,
                    round.residuals().totalKw(),
                    cost,
                    Math.abs((cost - exactCost) / exactCost),
                    round.prices().balancePrice()));
            followed.forEach(i -> row.add(round.basePrices()[i]));
            table.add(row.toArray());
            progress.detail(String.format(
                    Locale.ROOT,
                    "%s: round %d of at most %d, residuals %.3g kW",
                    name,
                    round.number(),
                    settings.maxRounds(),
                    round.residuals().totalKw()));
        });
        return "The " + name + " algorithm " + StudyCase.ending(outcome);
    }

    private double cost(List<Shares> shares) {
        double costPerHour = 0;
        for (Shares community : shares) {
            List<Prosumer> members = subject.scenario().members().getOrDefault(community.community(), List.of());
            for (int j = 0; j < members.size(); j++) {
                costPerHour += members.get(j)
                        .dispatch(community.sharedKw()[j], subject.market().utility())
                        .costPerHour();
            }
        }
        return costPerHour * subject.scenario().hours();
    }

    private Value priceOf(int i) {
        String id = subject.market().communities().get(i).id();
        return new Value("base_price:" + id, id);
    }

    private List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        charts.add(Chart.of(
                        Kind.LINE,
                        "Distance from equilibrium",
                        "Each point is a round; lower and further left is better. An exchange is one quote and its bids, so on a"
                                + " real network exchanges set the time.",
                        new Axis("exchanges", "Exchanges so far", Scale.LOG),
                        new Axis("residual_kw", "Residuals (kW)", Scale.LOG))
                .by("algorithm"));
        if (subject.exact().cleared()) {
            charts.add(Chart.of(
                            Kind.LINE,
                            "Error of the total cost",
                            "The cost of each round's bids against that of the fast clearing. A sudden dip is a crossing, not convergence.",
                            new Axis("round", "Round", Scale.LOG),
                            new Axis("cost_relative_error", "Relative error (1 = 100%)", Scale.LOG))
                    .by("algorithm"));
        }
        for (String algorithm : List.of("fast", "paper")) {
            charts.add(Chart.of(
                            Kind.LINE,
                            "Base prices, " + algorithm + " algorithm",
                            "One line a community. Lines part where a full line separates them, and coincide otherwise.",
                            new Axis("round", "Round", Scale.COUNT),
                            new Axis("balance_price", "Base price (" + subject.priceUnit() + ")", Scale.LINEAR))
                    .showing(followed.stream().map(this::priceOf).toArray(Value[]::new))
                    .where("algorithm", algorithm));
        }
        return charts;
    }
}

package org.commonwatt.cli.study;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.cli.compare.Comparison;
import org.commonwatt.cli.compare.Regime;
import org.commonwatt.cli.compare.Verdict;
import org.commonwatt.cli.study.Chart.Axis;
import org.commonwatt.cli.study.Chart.Kind;
import org.commonwatt.cli.study.Chart.Scale;
import org.commonwatt.cli.study.Chart.Value;

/** The five regimes' costs, and who gets each one's saving. */
final class RegimeCosts {
    private RegimeCosts() {}

    static Section of(StudyCase subject, Comparison comparison) {
        Table table = Table.of(
                "regimes.csv",
                "regime",
                "name",
                "status",
                "total_cost",
                "saving",
                "prosumers_saving",
                "operator_margin",
                "congestion_rent");
        List<String> notes = new ArrayList<>(
                List.of(
                        "Total cost is generation plus purchases from the utility, less sales to it. Savings are against self-sufficiency."));
        for (Regime regime : Regime.values()) {
            Verdict verdict = comparison.verdict(regime);
            if (verdict instanceof Verdict.Solved solved) {
                table.add(
                        regime.name(),
                        regime.title(),
                        "solved",
                        solved.totalCost(),
                        comparison.saving(regime).orElse(null),
                        comparison.prosumersSaving(regime).orElse(null),
                        solved.operators(),
                        solved.congestionRent());
            } else if (verdict instanceof Verdict.NoSolution none) {
                table.add(regime.name(), regime.title(), "infeasible", null, null, null, null, null);
                notes.add(regime + " has no solution: " + none.reason() + ".");
            } else if (verdict instanceof Verdict.NotConverged stopped) {
                table.add(regime.name(), regime.title(), "not-converged", null, null, null, null, null);
                notes.add(regime + " did not converge: " + stopped.reason() + ".");
            }
        }
        String money = " (" + subject.scenario().currency() + ")";
        Axis regime = new Axis("regime", "Regime", Scale.NAMES);
        boolean baseline = comparison.solved(Regime.SS).isPresent();
        Value operators = new Value("operator_margin", "Community operators");
        Value rent = new Value("congestion_rent", "Congestion rent");
        Chart split = baseline
                ? Chart.of(
                                Kind.STACK,
                                "Who gets the saving",
                                "A bar's parts add up to the regime's saving. Only the first reaches the prosumers.",
                                regime,
                                new Axis("saving", "Saving" + money, Scale.LINEAR))
                        .showing(new Value("prosumers_saving", "Prosumers"), operators, rent)
                : Chart.of(
                                Kind.STACK,
                                "What prosumers pay beyond the total cost",
                                "Self-sufficiency has no solution, so there is no saving to divide.",
                                regime,
                                new Axis("operator_margin", "Payments" + money, Scale.LINEAR))
                        .showing(operators, rent);
        return new Section(
                "The five regimes",
                notes,
                table,
                List.of(
                        Chart.of(
                                Kind.BARS,
                                "Total cost",
                                "Lower is better. WS is this market, and WO the least that any scheme could cost within the limits.",
                                regime,
                                new Axis("total_cost", "Total cost" + money, Scale.LINEAR)),
                        split),
                List.of(
                        "Regime",
                        "Name",
                        "Status",
                        "Total cost" + money,
                        "Saving" + money,
                        "To prosumers" + money,
                        "To operators" + money,
                        "Congestion rent" + money));
    }

    /** NaN where the wide-area optimum was not found. */
    static double optimumCost(Comparison comparison) {
        return comparison.solved(Regime.WO).map(Verdict.Solved::totalCost).orElse(Double.NaN);
    }
}

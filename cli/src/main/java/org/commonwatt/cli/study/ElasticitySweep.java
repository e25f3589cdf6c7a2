package org.commonwatt.cli.study;

import java.util.List;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.Saving;
import org.commonwatt.cli.study.Chart.Axis;
import org.commonwatt.cli.study.Chart.Kind;
import org.commonwatt.cli.study.Chart.Scale;
import org.commonwatt.cli.study.Chart.Value;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.table.TableWriter;

/** Clears the market again with every elasticity multiplied by one factor. */
final class ElasticitySweep {
    private static final double[] FACTORS = {0.01, 0.03, 0.1, 0.3, 1, 3, 10};

    private ElasticitySweep() {}

    /** {@code optimumCost} is NaN where the wide-area optimum has no solution. */
    static Section of(StudyCase subject, double optimumCost, Progress progress) {
        Table table = Table.of(
                "elasticity-sweep.csv",
                "elasticity_factor",
                "status",
                "total_cost",
                "welfare_loss",
                "welfare_loss_percent",
                "operator_margin",
                "congestion_rent",
                "prosumers_pay",
                "exchanges");
        Market market = subject.market();
        for (double factor : FACTORS) {
            progress.detail("elasticity × " + TableWriter.number(factor));
            List<Community> scaled = market.communities().stream()
                    .map(c -> new Community(c.id(), c.bus(), c.elasticity() * factor))
                    .toList();
            Result result = StudyCase.clear(
                    subject.scenario(),
                    new Market(market.utility(), market.rootBus(), market.lines(), scaled, market.constraints()));
            Outcome outcome = result.outcome();
            if (!result.cleared()) {
                table.add(factor, outcome.status().toString(), null, null, null, null, null, null, outcome.exchanges());
                continue;
            }
            Saving saving = Saving.of(result);
            double cost = result.totalCost();
            table.add(
                    factor,
                    outcome.status().toString(),
                    cost,
                    cost - optimumCost,
                    100 * (cost - optimumCost) / Math.abs(optimumCost),
                    saving.operators(),
                    saving.congestionRent(),
                    cost + saving.operators() + saving.congestionRent(),
                    outcome.exchanges());
        }
        String money = " (" + subject.scenario().currency() + ")";
        Axis factor = new Axis("elasticity_factor", "Multiple of the scenario's elasticities", Scale.LOG);
        return new Section(
                "Choosing the elasticity",
                List.of(
                        "Welfare loss is the total cost above the wide-area optimum. The operators' margin is a · export², summed"
                                + " over the communities. Prosumers pay the total cost, that margin and the congestion rent."),
                table,
                List.of(
                        Chart.of(
                                        Kind.LINE,
                                        "Welfare loss and operators' margin",
                                        "1 is the scenario as it stands. Choose the smallest multiple whose margin pays for running the communities.",
                                        factor,
                                        new Axis("welfare_loss", "Money per interval" + money, Scale.LINEAR))
                                .showing(
                                        new Value("welfare_loss", "Welfare loss"),
                                        new Value("operator_margin", "Operators' margin")),
                        Chart.of(
                                        Kind.LINE,
                                        "What prosumers pay",
                                        "The gap between the two lines goes to the operators and to congestion rent.",
                                        factor,
                                        new Axis("total_cost", "Money per interval" + money, Scale.LINEAR))
                                .showing(
                                        new Value("total_cost", "Total cost"),
                                        new Value("prosumers_pay", "Prosumers pay"))),
                List.of(
                        "Multiple",
                        "Status",
                        "Total cost" + money,
                        "Welfare loss" + money,
                        "Welfare loss (%)",
                        "Operators' margin" + money,
                        "Congestion rent" + money,
                        "Prosumers pay" + money,
                        "Exchanges"));
    }
}

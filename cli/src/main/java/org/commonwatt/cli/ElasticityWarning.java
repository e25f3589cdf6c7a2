package org.commonwatt.cli;

import java.util.Locale;
import java.util.function.Consumer;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Position;
import org.jspecify.annotations.Nullable;

/** The default elasticity suits homes. Among power stations it makes prices that have nothing to do with any cost. */
final class ElasticityWarning {
    /** A community whose price is this many times the highest cost from its base price has the wrong scale. */
    private static final double MAX_SHIFT = 2;

    private boolean given;

    /** Warns once, however many intervals show it. */
    void check(Result result, Consumer<String> warnings) {
        Scenario scenario = result.scenario();
        if (given || !result.cleared() || scenario.defaultedElasticities().isEmpty()) {
            return;
        }
        double highest = scenario.prosumers().stream()
                .mapToDouble(p -> Math.max(
                        Math.abs(p.costLinear())
                                + p.costQuadratic() * Math.max(p.maxGenerationKw(), -p.minGenerationKw()),
                        highest(scenario.termsOf(p).tariff())))
                .max()
                .orElse(0);
        for (Position position : result.outcome().communities()) {
            double shift = Math.abs(position.basePrice() - position.sharingPrice());
            if (highest > 0
                    && shift > MAX_SHIFT * highest
                    && scenario.defaultedElasticities().contains(position.community())) {
                warnings.accept(String.format(
                        Locale.ROOT,
                        "Warning: the default elasticity suits homes. It moves the price of community %s by %.4g a kWh, while"
                                + " no cost or tariff is above %.4g. Give it one near %.1e in communities.csv.",
                        position.community(),
                        shift,
                        highest,
                        0.01 * highest / Math.abs(position.netExportKw())));
                given = true;
                return;
            }
        }
    }

    private static double highest(@Nullable Tariff tariff) {
        return tariff == null ? 0 : Math.max(Math.abs(tariff.buyPrice()), Math.abs(tariff.sellPrice()));
    }
}

package org.commonwatt.cli.result;

import java.util.Objects;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * What a cleared market saves in its interval, and where the money goes.
 *
 * @param aloneCost the total cost if each prosumer dealt with the utility alone; absent without a utility
 * @param operators what the communities' operators keep: elasticity × export²
 * @param congestionRent what the wide-area market keeps from price differences across full lines
 */
public record Saving(@Nullable Double aloneCost, double operators, double congestionRent) {
    Saving plus(Saving next) {
        Double alone = next.aloneCost == null ? null : next.aloneCost + Objects.requireNonNullElse(aloneCost, 0.0);
        return new Saving(alone, operators + next.operators, congestionRent + next.congestionRent);
    }

    public static Saving of(Result result) {
        Scenario scenario = result.scenario();
        Outcome outcome = result.outcome();
        double operatorsPerHour = 0;
        for (int i = 0; i < outcome.communities().size(); i++) {
            double exportKw = outcome.communities().get(i).netExportKw();
            operatorsPerHour += scenario.market().communities().get(i).elasticity() * exportKw * exportKw;
        }
        double rentPerHour = 0;
        for (int l = 0; l < outcome.flowsKw().length; l++) {
            rentPerHour -= outcome.prices().congestionPrices()[l] * outcome.flowsKw()[l];
        }
        Tariff utility = scenario.market().utility();
        Double aloneCost = utility == null
                ? null
                : scenario.hours()
                        * scenario.prosumers().stream()
                                .mapToDouble(p -> p.dispatch(0, utility).costPerHour())
                                .sum();
        return new Saving(aloneCost, operatorsPerHour * scenario.hours(), rentPerHour * scenario.hours());
    }
}

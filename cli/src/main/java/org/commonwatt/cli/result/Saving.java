package org.commonwatt.cli.result;

import java.util.List;
import java.util.Objects;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * What a cleared market saves in its interval, and where the money goes.
 *
 * @param aloneCost the total cost if each prosumer dealt with its retailer alone; absent unless each has one
 * @param operators what the communities' operators keep: elasticity × export²
 * @param congestionRent what the wide-area market keeps from price differences across full lines
 * @param charges what prosumers pay in charges and VAT on shared energy
 */
public record Saving(@Nullable Double aloneCost, double operators, double congestionRent, double charges) {
    /** In a market without charges. */
    public Saving(@Nullable Double aloneCost, double operators, double congestionRent) {
        this(aloneCost, operators, congestionRent, 0);
    }

    Saving plus(Saving next) {
        Double alone = next.aloneCost == null ? null : next.aloneCost + Objects.requireNonNullElse(aloneCost, 0.0);
        return new Saving(
                alone, operators + next.operators, congestionRent + next.congestionRent, charges + next.charges);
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
        List<Prosumer> all = scenario.prosumers();
        Double aloneCost = scenario.market().utility() == null
                        && (all.isEmpty()
                                || all.stream()
                                        .anyMatch(p -> scenario.termsOf(p).tariff() == null))
                ? null
                : scenario.hours()
                        * all.stream()
                                .mapToDouble(
                                        p -> p.dispatch(0, scenario.termsOf(p).tariff())
                                                .costPerHour())
                                .sum();
        return new Saving(
                aloneCost,
                operatorsPerHour * scenario.hours(),
                rentPerHour * scenario.hours(),
                result.cleared()
                        ? outcome.communities().stream()
                                        .flatMapToDouble(position ->
                                                scenario
                                                        .members()
                                                        .getOrDefault(position.community(), List.of())
                                                        .stream()
                                                        .mapToDouble(member ->
                                                                result.chargesPerHour(member, position.sharingPrice())))
                                        .sum()
                                * scenario.hours()
                        : 0);
    }
}

package org.commonwatt.cli.grid.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;

/** What an envelope kept a member from putting in or taking out, against what it would have chosen at the same price. */
record Curtailed(double exports, double imports) {
    static final Curtailed NOTHING = new Curtailed(0, 0);

    /** In kW, by prosumer; empty if the interval did not clear. {@code free} is the scenario before its envelopes. */
    static Map<String, Curtailed> of(Scenario free, Result result) {
        Map<String, Curtailed> curtailed = new LinkedHashMap<>();
        for (int i = 0; result.cleared() && i < free.market().communities().size(); i++) {
            Community community = free.market().communities().get(i);
            double price = result.outcome().communities().get(i).sharingPrice();
            List<Prosumer> members = free.members().getOrDefault(community.id(), List.of());
            List<Prosumer> narrowed = result.scenario().members().getOrDefault(community.id(), List.of());
            for (int m = 0; m < members.size(); m++) {
                double wantedKw = generationKw(free, members.get(m), price, community.elasticity());
                curtailed.put(
                        members.get(m).id(),
                        new Curtailed(
                                Math.max(wantedKw - narrowed.get(m).maxGenerationKw(), 0),
                                Math.max(narrowed.get(m).minGenerationKw() - wantedKw, 0)));
            }
        }
        return curtailed;
    }

    Curtailed plus(Curtailed other) {
        return new Curtailed(exports + other.exports, imports + other.imports);
    }

    Curtailed times(double hours) {
        return new Curtailed(exports * hours, imports * hours);
    }

    private static double generationKw(Scenario scenario, Prosumer p, double price, double elasticity) {
        if (scenario.prices().isPlain()) {
            Tariff utility = scenario.market().utility();
            return p.dispatch(p.shareKw(price, elasticity, utility), utility).generationKw();
        }
        Terms terms = scenario.termsOf(p);
        return p.dispatchOn(terms, p.shareKwOn(terms, price, elasticity)).generationKw();
    }
}

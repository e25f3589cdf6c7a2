package org.commonwatt.cli.result;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Market;
import org.commonwatt.market.Terms;

/**
 * The prices against which a scenario's members bid.
 *
 * @param market its {@code utility} is the tariff that all members have, if they have the same
 * @param terms by prosumer; empty unless tariffs differ or there are charges
 */
record Bidders(Market market, Map<String, Terms> terms) {
    static Bidders of(Scenario scenario) {
        Market market = scenario.market();
        if (scenario.prices().isPlain()) {
            return new Bidders(market, Map.of());
        }
        Map<String, Terms> terms = new HashMap<>();
        scenario.prosumers().forEach(one -> terms.put(one.id(), scenario.termsOf(one)));
        Set<Terms> distinct = Set.copyOf(terms.values());
        if (distinct.size() == 1) {
            Terms common = distinct.iterator().next();
            if (common.chargeOnBought() == 0 && common.chargeOnSold() == 0) {
                return new Bidders(
                        new Market(
                                common.tariff(),
                                market.rootBus(),
                                market.lines(),
                                market.communities(),
                                market.constraints()),
                        Map.of());
            }
        }
        return new Bidders(market, terms);
    }
}

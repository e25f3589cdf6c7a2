package org.commonwatt.cli.scenario;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Market;

/**
 * A market and its prosumers, for one interval.
 *
 * @param timeZone UTC unless the scenario names one
 * @param members for every community, in the market's order, its prosumers in file order
 * @param defaultedElasticities the communities whose elasticity was not given, and so follows from their size
 */
public record Scenario(
        String name,
        String currency,
        int intervalMinutes,
        ZoneId timeZone,
        Market market,
        Map<String, List<Prosumer>> members,
        Set<String> defaultedElasticities) {

    public double hours() {
        return intervalMinutes / 60.0;
    }

    /** All prosumers, community by community. */
    public List<Prosumer> prosumers() {
        return members.values().stream().flatMap(List::stream).toList();
    }
}

package org.commonwatt.cli.scenario;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
import org.commonwatt.market.Market;
import org.commonwatt.market.Terms;

/**
 * A market and its prosumers, for one interval.
 *
 * @param timeZone UTC unless the scenario names one
 * @param members for every community, in the market's order, its prosumers in file order
 * @param defaultedElasticities the communities whose elasticity was not given, and so follows from their size
 * @param prices members' own tariffs, charges and rules of billing
 */
public record Scenario(
        String name,
        String currency,
        int intervalMinutes,
        ZoneId timeZone,
        Market market,
        Map<String, List<Prosumer>> members,
        Set<String> defaultedElasticities,
        ScenarioPrices prices) {

    private static final double ROUNDING_KW = 1e-9;

    /** With the market's {@code utility} for every member, and no charges. */
    public Scenario(
            String name,
            String currency,
            int intervalMinutes,
            ZoneId timeZone,
            Market market,
            Map<String, List<Prosumer>> members,
            Set<String> defaultedElasticities) {
        this(name, currency, intervalMinutes, timeZone, market, members, defaultedElasticities, ScenarioPrices.NONE);
    }

    /** A prosumer's own tariff, and the charges on what it shares. */
    public Terms termsOf(Prosumer prosumer) {
        return prices.termsOf(prosumer.id(), market.utility());
    }

    /** The same market and prices, with these prosumers. */
    public Scenario withMembers(Map<String, List<Prosumer>> others) {
        return new Scenario(name, currency, intervalMinutes, timeZone, market, others, defaultedElasticities, prices);
    }

    public double hours() {
        return intervalMinutes / 60.0;
    }

    /** Why no market has a solution, if a prosumer's own cap rules one out. Bids cannot show this; they obey the cap. */
    public Optional<String> whyNotWithinCaps() {
        return firstUnable(Prosumer::maxShareKw, "within its cap on sharing");
    }

    /** Why self-sufficiency has no solution, if it has none. */
    public Optional<String> whyNotAlone() {
        return firstUnable(prosumer -> 0, "alone");
    }

    private Optional<String> firstUnable(ToDoubleFunction<Prosumer> capKw, String how) {
        if (market.utility() != null) {
            return Optional.empty();
        }
        return members.values().stream()
                .flatMap(List::stream)
                .filter(p -> prices.namedTariffOf(p.id()) == null)
                .filter(p -> Math.max(p.demandKw() - p.maxGenerationKw(), p.minGenerationKw() - p.demandKw())
                        > capKw.applyAsDouble(p) + ROUNDING_KW)
                .findFirst()
                .map(p -> "with no utility, prosumer " + p.id() + " cannot match its generation to its demand " + how);
    }

    /** All prosumers, community by community. */
    public List<Prosumer> prosumers() {
        return members.values().stream().flatMap(List::stream).toList();
    }
}

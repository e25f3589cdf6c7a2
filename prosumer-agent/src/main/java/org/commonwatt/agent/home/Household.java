package org.commonwatt.agent.home;

import java.util.Optional;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Interval;

/** One prosumer, as one version of the private files describes it. */
record Household(String id, HomeSpec spec, Forecast forecast) {
    /** Its model for an interval; empty if its demand or its generation is not known for all of it. */
    Optional<Prosumer> during(Interval interval) {
        double demandKw = forecast.demandKw(interval, spec.demandKw());
        double maxGenerationKw = forecast.maxGenerationKw(interval, spec.maxGenerationKw());
        return Double.isNaN(demandKw) || Double.isNaN(maxGenerationKw)
                ? Optional.empty()
                : Optional.of(spec.model(id, demandKw, maxGenerationKw));
    }
}

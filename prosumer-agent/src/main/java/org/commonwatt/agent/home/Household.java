package org.commonwatt.agent.home;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** One prosumer, as one version of the private files describes it. */
record Household(
        String id,
        HomeSpec spec,
        Forecast forecast,
        @Nullable List<TariffPeriod> tariff,
        @Nullable ZoneId zone) {
    /** As {@link #during}, with its flexible demand but not yet its battery. */
    Optional<Plant> plant(Interval interval) {
        return during(interval).map(model -> new Plant(model, spec.loads(), null));
    }

    /** The private file's tariff in the middle of an interval; without one, the {@code present} tariff goes on. */
    Tariff expectedTariff(Interval interval, Tariff present) {
        Instant middle = interval.start()
                .plus(Duration.between(interval.start(), interval.end()).dividedBy(2));
        return tariff == null || zone == null ? present : TariffPeriod.at(tariff, LocalTime.ofInstant(middle, zone));
    }

    /** A household that an edit removed while its bid was open. */
    static Household unknown(String id) {
        return new Household(id, Json.read("{}", HomeSpec.class), new Forecast(), null, null);
    }

    /** Its model for an interval; empty if its demand or its generation is not known for all of it. */
    Optional<Prosumer> during(Interval interval) {
        double demandKw = forecast.demandKw(interval, spec.demandKw());
        double maxGenerationKw = forecast.maxGenerationKw(interval, spec.maxGenerationKw());
        return Double.isNaN(demandKw) || Double.isNaN(maxGenerationKw)
                ? Optional.empty()
                : Optional.of(spec.model(id, demandKw, maxGenerationKw));
    }
}

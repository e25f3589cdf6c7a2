package org.commonwatt.agent.home;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/**
 * A private file as it is written. A gateway's has {@code prosumers}, each with the keys of a single home's.
 *
 */
record HomeSpec(
        @Nullable String id,
        @Nullable Double demandKw,
        @Nullable Double minGenerationKw,
        @Nullable Double maxGenerationKw,
        @Nullable Double costLinear,
        @Nullable Double costQuadratic,
        @Nullable Double maxShareKw,
        @Nullable Battery battery,
        @Nullable List<FlexibleDemand> flexibleDemand,
        @Nullable List<TariffPeriod> tariff,
        @Nullable String forecast,
        @Nullable ZoneId timeZone,

        @Nullable List<HomeSpec> prosumers) {
    private static final int MAX_CHARS = 1 << 22;

    /** Keeps a standing bid within the points that the market takes. */
    private static final int MAX_LOADS = 20;

    /** The largest quantity that the market takes. Unlike infinity, JSON can spell it. */
    private static final double NO_CAP_KW = 1e9;

    static HomeSpec read(Path path, TableOptions options) {
        InputFile file = InputFile.of(path);
        String text = file.text(options, MAX_CHARS);
        try {
            HomeSpec spec = Json.read(text, HomeSpec.class);
            BadInputException.throwIfAny(spec.faults());
            return spec;
        } catch (BadInputException e) {
            throw new BadInputException(e.faults().stream()
                    .map(fault -> new Fault(path + ", " + fault.place(), fault.cause()))
                    .toList());
        }
    }

    void checkState(Path path, boolean hasState) {
        if (!hasState && members().stream().anyMatch(member -> member.battery != null)) {
            throw new BadInputException(path + ", battery", "needs --state, so that its charge survives a restart");
        }
    }

    List<FlexibleDemand> loads() {
        return flexibleDemand == null ? List.of() : flexibleDemand;
    }

    List<HomeSpec> members() {
        return prosumers == null ? List.of(this) : prosumers;
    }

    /** Its model at this demand and this maximum generation. A forecast of little sun lowers the minimum too. */
    Prosumer model(String name, double nowDemandKw, double nowMaxGenerationKw) {
        return new Prosumer(
                name,
                nowDemandKw,
                Math.min(orZero(minGenerationKw), nowMaxGenerationKw),
                nowMaxGenerationKw,
                orZero(costLinear),
                orZero(costQuadratic),
                Objects.requireNonNullElse(maxShareKw, NO_CAP_KW));
    }

    private List<Fault> faults() {
        List<Fault> faults = new ArrayList<>();
        if (forecast != null && (forecast.isBlank() || forecast.indexOf(0) >= 0)) {
            faults.add(new Fault("forecast", "must be the name of a CSV file"));
        }
        if (tariff != null) {
            TariffPeriod.check(tariff, faults);
            if (timeZone == null) {
                faults.add(new Fault("timeZone", "is missing; the tariff's times of day need it"));
            }
        }
        if (prosumers == null) {
            check("", forecast != null, faults);
            return faults;
        }
        if (prosumers.isEmpty()) {
            faults.add(new Fault("prosumers", "lists nobody"));
        }
        if (!equals(new HomeSpec(
                null, null, null, null, null, null, null, null, null, tariff, forecast, timeZone, prosumers))) {
            faults.add(new Fault(
                    "prosumers",
                    "allows only forecast, tariff and timeZone beside it; move the other keys into its entries"));
        }
        Set<String> ids = new HashSet<>();
        for (int k = 0; k < prosumers.size(); k++) {
            HomeSpec member = prosumers.get(k);
            String place = "prosumers[" + k + "]";
            if (member == null || member.id == null) {
                faults.add(new Fault(place + ".id", "is missing"));
                continue;
            }
            if (!ids.add(member.id)) {
                faults.add(new Fault(place + ".id", FaultList.quote(member.id) + " is listed twice"));
            }
            if (member.forecast != null
                    || member.tariff != null
                    || member.timeZone != null
                    || member.prosumers != null) {

                faults.add(new Fault(place, "forecast, tariff, timeZone and prosumers belong at the top of the file"));
            }
            member.check(place + ".", forecast != null, faults);
        }
        return faults;
    }

    private void check(String prefix, boolean hasForecast, List<Fault> faults) {
        if (demandKw == null && !hasForecast) {
            faults.add(new Fault(prefix + "demandKw", "is missing; give it, even if it is 0, or name a forecast"));
        }
        if (battery != null) {
            battery.check(prefix + "battery", faults);
        }
        if (loads().size() > MAX_LOADS) {
            faults.add(new Fault(prefix + "flexibleDemand", "lists more than " + MAX_LOADS + " loads"));
        }
        for (int k = 0; k < loads().size(); k++) {
            String place = prefix + "flexibleDemand[" + k + "]";
            if (loads().get(k) == null) {
                faults.add(new Fault(place, "is missing"));
            } else {
                loads().get(k).check(place, faults);
            }
        }
        double maxKw = maxGenerationKw == null && hasForecast ? NO_CAP_KW : orZero(maxGenerationKw);
        new Prosumer(
                        Objects.requireNonNullElse(id, "home"),
                        orZero(demandKw),
                        orZero(minGenerationKw),
                        maxKw,
                        orZero(costLinear),
                        orZero(costQuadratic),
                        orZero(maxShareKw))
                .faults()
                .forEach(fault -> faults.add(new Fault(prefix + fault.place(), fault.cause())));
    }

    private static double orZero(@Nullable Double value) {
        return value == null ? 0 : value;
    }
}

package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * All that {@link PriceStore} holds, at one revision.
 *
 * @param tariffs by name, in order
 * @param members the name of each member's tariff through time; where there is none, it has the market's utility
 * @param charges by name, in order
 */
record StoredPrices(
        String revision,
        Map<String, NamedTariff> tariffs,
        Map<String, Timeline<String>> members,
        Map<String, Timeline<Charge>> charges,
        Timeline<Vat> vat) {

    NamedTariff tariff(String name) {
        NamedTariff tariff = tariffs.get(name);
        if (tariff == null) {
            throw RefusedException.notFound("tariff '" + name + "'");
        }
        return tariff;
    }

    /** Those who have this tariff at any time, former members too. */
    List<String> usersOf(String tariff) {
        return members.entrySet().stream()
                .filter(member -> member.getValue().spans().stream()
                        .anyMatch(span -> span.value().equals(tariff)))
                .map(Map.Entry::getKey)
                .toList();
    }

    @Nullable
    String tariffNameOf(String prosumer, Instant time) {
        Timeline<String> names = members.get(prosumer);
        return names == null ? null : names.at(time);
    }
}

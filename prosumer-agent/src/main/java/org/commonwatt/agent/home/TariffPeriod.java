package org.commonwatt.agent.home;

import java.time.LocalTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Tariff;

/** The tariff that the home expects each day, from a local time until the next period. */
record TariffPeriod(LocalTime from, double buyPrice, double sellPrice) {
    Tariff prices() {
        return new Tariff(buyPrice, sellPrice);
    }

    /** The day's last period runs on past midnight. */
    static Tariff at(List<TariffPeriod> periods, LocalTime time) {
        return Collections.min(
                        periods,
                        Comparator.comparingLong((TariffPeriod period) ->
                                Math.floorMod(time.toSecondOfDay() - period.from.toSecondOfDay(), 86_400)))
                .prices();
    }

    static void check(List<TariffPeriod> periods, List<Fault> faults) {
        if (periods.isEmpty()) {
            faults.add(new Fault("tariff", "lists no period"));
        }
        Set<LocalTime> starts = new HashSet<>();
        for (int k = 0; k < periods.size(); k++) {
            TariffPeriod period = periods.get(k);
            String place = "tariff[" + k + "]";
            if (period == null) {
                faults.add(new Fault(place, "is missing"));
                continue;
            }
            faults.addAll(period.prices().faults(place));
            if (!starts.add(period.from)) {
                faults.add(new Fault(place + ".from", period.from + " is listed twice"));
            }
        }
    }
}

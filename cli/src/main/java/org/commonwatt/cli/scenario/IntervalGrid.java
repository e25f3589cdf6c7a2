package org.commonwatt.cli.scenario;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.Schedule;

/** Where a scenario's intervals lie: as in a live market, they are counted in elapsed time from each local midnight. */
record IntervalGrid(int minutes, ZoneId zone) {
    private static final int DAY_MINUTES = 24 * 60;

    /** Intervals of a day or more are whole local days. */
    boolean exists() {
        return minutes < DAY_MINUTES || minutes % DAY_MINUTES == 0;
    }

    /** The interval that holds an instant. One of several days is taken to start on the instant's day. */
    Interval holding(Instant instant) {
        if (minutes < DAY_MINUTES) {
            return new Schedule(minutes, null, null, null).intervalAt(instant, zone);
        }
        LocalDate day = instant.atZone(zone).toLocalDate();
        return new Interval(
                day.atStartOfDay(zone).toInstant(),
                day.plusDays(minutes / DAY_MINUTES).atStartOfDay(zone).toInstant());
    }
}

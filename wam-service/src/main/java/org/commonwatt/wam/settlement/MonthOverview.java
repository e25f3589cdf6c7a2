package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.commonwatt.market.Interval;

/**
 * What stands between a community and a month's invoices. Intervals that have not ended are not counted as missing.
 *
 * @param over whether the month has ended
 * @param intervals how many of the schedule's intervals were looked at
 * @param unread those for which no member has a reading
 * @param members those who are enrolled, and those who left during the month or later and have readings in it
 * @param prices the tariffs that lack a price while a member is on them
 * @param settlement for the whole market, whose communities are settled together
 * @param busy whether new readings or clearings are still being booked
 * @param settled whether nothing is being booked, waits for readings or cannot be billed
 * @param maySettle whether this key may settle the month without the missing readings
 * @param hasIssuer whether the community has entered who issues its invoices
 * @param issued how many invoices and credit notes are issued for the month
 */
record MonthOverview(
        String community,
        String month,
        Instant from,
        Instant to,
        ZoneId timeZone,
        boolean over,
        int intervals,
        Stretches unread,
        List<MemberReadings> members,
        List<MissingPrices> prices,
        SettlementReport settlement,
        boolean busy,
        boolean settled,
        boolean maySettle,
        boolean hasIssuer,
        int issued) {

    /**
     * Some of a month's intervals.
     *
     * @param stretches how many runs of consecutive intervals they make
     * @param first the first of those runs
     */
    record Stretches(int intervals, int stretches, List<Interval> first) {}

    /**
     * How complete one member's readings are.
     *
     * @param missing the intervals that its readings, or under allocated its allocations, do not cover in both directions
     * @param estimated those with a reading that its file marked as estimated
     */
    record MemberReadings(String prosumer, Stretches missing, Stretches estimated) {}

    /** A tariff without a price, and the members who are on it meanwhile. */
    record MissingPrices(String tariff, List<String> prosumers, Stretches missing) {}
}

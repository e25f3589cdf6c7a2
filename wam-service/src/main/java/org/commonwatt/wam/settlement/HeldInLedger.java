package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.HeldRows;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * A household's readings and its side of the ledger, read some weeks at a time. Neither can be erased: a neighbour's
 * corrected reading clears the interval again on everyone's, and without these all its other bills would change.
 */
@Component
@Order(2)
class HeldInLedger implements HeldData {
    private static final int DAYS_FOR_EACH_READ = 28;
    private static final String OWN_RUNS = " where community = :community and prosumer = :prosumer";

    private final JdbcClient jdbc;
    private final HouseholdStore households;
    private final LedgerStore ledger;
    private final Statements statements;

    HeldInLedger(JdbcClient jdbc, HouseholdStore households, LedgerStore ledger, Statements statements) {
        this.jdbc = jdbc;
        this.households = households;
        this.ledger = ledger;
        this.statements = statements;
    }

    @Override
    public Set<String> tables() {
        return Set.of("meter_run", "roster", "booking_part", "posting");
    }

    @Override
    public void export(Caller caller, Whose whose, Sink out) {
        HeldRows rows = new HeldRows(jdbc, whose);
        Households holders = households.of(whose.community(), List.of(whose.prosumer()));
        out.section("readings");
        for (Interval weeks : stretches(rows, "starts_at", "meter_run" + OWN_RUNS)) {
            readings(rows, weeks).stream()
                    .filter(one -> holders.at(whose.prosumer(), timeOf(one), null) == whose.household())
                    .forEach(out::add);
        }
        out.section("ledger");
        if (ledger.wasMember(whose.community(), whose.prosumer())) {
            for (Interval weeks : stretches(rows, "interval_start", "billed_interval")) {
                statements
                        .ofMember(
                                caller,
                                whose.community(),
                                whose.prosumer(),
                                new Period(weeks.start(), weeks.end()),
                                DateTimeFormatter.ISO_OFFSET_DATE_TIME,
                                whose.household())
                        .lines()
                        .forEach(out::add);
            }
        }
    }

    /** The stretches of time, of equal length, in which a column has values. */
    private static List<Interval> stretches(HeldRows rows, String column, String source) {
        long seconds = Duration.ofDays(DAYS_FOR_EACH_READ).toSeconds();
        return rows
                .sql("select distinct to_timestamp(floor(extract(epoch from " + column
                        + ") / :seconds) * :seconds) from " + source + " order by 1")
                .param("seconds", seconds)
                .query((row, n) -> row.getTimestamp(1).toInstant())
                .list()
                .stream()
                .map(start -> new Interval(start, start.plusSeconds(seconds)))
                .toList();
    }

    /** With the values that were corrected since. All of a run's values start on one day, so in one stretch. */
    private static List<Map<String, Object>> readings(HeldRows rows, Interval weeks) {
        return HeldRows.items(
                rows.sql("""
                        select to_timestamp(first + (k - 1) * seconds) as start, to_timestamp(first + k * seconds) as end,
                               lower(channel) as channel, micro_kwh[k] * 0.000001 as kwh, received_at, superseded_at[k]
                        from meter_run, generate_subscripts(micro_kwh, 1) k,
                             lateral (select extract(epoch from starts_at) as first,
                                             extract(epoch from ends_at - starts_at) / cardinality(micro_kwh) as seconds) step
                        """ + OWN_RUNS + " and day >= :day and day < :day + :days order by 1, channel, id")
                        .param("day", MeterRun.dayOf(weeks.start().getEpochSecond()))
                        .param("days", DAYS_FOR_EACH_READ));
    }

    private static Interval timeOf(Map<String, Object> reading) {
        return new Interval(
                (Instant) requireNonNull(reading.get("start")), (Instant) requireNonNull(reading.get("end")));
    }
}

package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.HeldRows;
import org.commonwatt.wire.Json;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * A household's metering points and readings. A point's id leads to an address, so all that is kept under it is erased.
 * The sums under the member's id stay: a neighbour's corrected reading clears the interval again on everyone's, and
 * without these all its other bills would change.
 */
@Component
@Order(2)
class HeldReadings implements HeldData {
    private static final String OWN = "(p.community, p.prosumer, p.household) = (:community, :prosumer, :household)";

    /** Whether the point {@code p} is held for some of the time from one expression to another. */
    private static final String HELD = "tstzrange(p.valid_from, p.valid_to) && tstzrange(%s, %s)";

    private static final String POINT_ROWS = "from metering_point p where p.community = r.community and p.point = r.%s";
    private static final String OWN_POINT = "exists (select " + POINT_ROWS + " and " + OWN + ")";

    /** A file's options stand under a member's id or under a point's, and are those of whoever held that last. */
    private static final String OWN_OPTIONS = "meter_file_options r where community = :community"
            + " and (prosumer = :prosumer and :last or " + OWN_POINT.formatted("prosumer")
            + " and (select " + OWN + " " + POINT_ROWS.formatted("prosumer")
            + " order by valid_from desc nulls last limit 1))";

    /** Takes the first columns, the table and the condition. With the values that were corrected since. */
    private static final String VALUES = """
            select %s v.start, v.end, lower(channel) as channel, micro_kwh[k] * 0.000001 as kwh,
                   nullif(estimated, false) as estimated, received_at, superseded_at[k]
            from %s r, generate_subscripts(micro_kwh, 1) k,
                 lateral (select extract(epoch from starts_at) as first,
                                 extract(epoch from ends_at - starts_at) / cardinality(micro_kwh) as seconds) step,
                 lateral (select to_timestamp(first + (k - 1) * seconds) as start, to_timestamp(first + k * seconds) as end) v
            where community = :community and day >= :firstDay and day < :endDay and %s order by v.start, channel, r.id""";

    private final JdbcClient jdbc;
    private final HouseholdStore households;
    private final LedgerStore ledger;

    HeldReadings(JdbcClient jdbc, HouseholdStore households, LedgerStore ledger) {
        this.jdbc = jdbc;
        this.households = households;
        this.ledger = ledger;
    }

    @Override
    public Set<String> tables() {
        return Set.of("meter_run", "metering_point", "point_run", "meter_file_options");
    }

    @Override
    public void export(Caller caller, Whose whose, Sink out) {
        HeldRows rows = new HeldRows(jdbc, whose);
        rows.section(
                "meteringPoints",
                "select point, lower(direction) as direction, valid_from as start, valid_to as end"
                        + " from metering_point p where " + OWN + " order by id",
                out);
        out.section("meterFileOptions");
        rows.sql("select options from " + OWN_OPTIONS + " order by prosumer")
                .query((row, n) -> Json.mapper().readTree(row.getString(1)))
                .list()
                .forEach(out::add);

        out.section("pointReadings");
        String ownPoints = "point in (select p.point from metering_point p where " + OWN + ")";
        String whileHeld = "exists (select " + POINT_ROWS.formatted("point") + " and " + OWN + " and "
                + HELD.formatted("v.start", "v.end") + ")";
        values(rows, "point,", "point_run", ownPoints, whileHeld, out::add);

        out.section("readings");
        Households holders = households.of(whose.community(), List.of(whose.prosumer()));
        values(rows, "", "meter_run", "prosumer = :prosumer", "true", value -> {
            Interval time = new Interval(
                    (Instant) requireNonNull(value.get("start")), (Instant) requireNonNull(value.get("end")));
            if (holders.at(whose.prosumer(), time, null) == whose.household()) {
                out.add(value);
            }
        });
    }

    /** A day's run that a point's next holder shares stays, since that one's sums are made from it. */
    @Override
    public Map<String, Integer> erase(Whose whose) {
        // So that no upload is under way, which would add to a point that is gone.
        ledger.lock();
        HeldRows rows = new HeldRows(jdbc, whose);
        int options = rows.sql("delete from " + OWN_OPTIONS).update();
        int runs = rows.sql("delete from point_run r where " + OWN_POINT.formatted("point") + " and not exists (select "
                        + POINT_ROWS.formatted("point") + " and not " + OWN + " and "
                        + HELD.formatted("r.starts_at", "r.ends_at") + ")")
                .update();
        int points = rows.sql("delete from metering_point p where " + OWN).update();
        return Map.of("meterFileOptions", options, "pointReadings", runs, "meteringPoints", points);
    }

    /** All of a run's values start on one day, so each run is in one stretch. */
    private static void values(
            HeldRows rows,
            String columns,
            String table,
            String runs,
            String values,
            Consumer<Map<String, Object>> out) {
        for (Interval weeks : rows.stretches("starts_at", table + " where community = :community and " + runs)) {
            HeldRows.items(rows.sql(VALUES.formatted(columns, table, runs + " and " + values))
                            .param("firstDay", MeterRun.dayOf(weeks.start().getEpochSecond()))
                            .param("endDay", MeterRun.dayOf(weeks.end().getEpochSecond())))
                    .forEach(out);
        }
    }
}

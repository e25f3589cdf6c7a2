package org.commonwatt.wam.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/**
 * One clearing in a list. While it runs, only its id, status, interval and deadline are known.
 *
 * @param onDemand whether an operator asked for it, and not the schedule
 * @param reason why it did not clear
 * @param attempts above 1 if a WAM failed during it
 * @param exchanges the waits for agents that happened one after another
 * @param clearingSeconds from the first quote until the awards were written
 * @param balancePrice per kWh: the base price at the root bus
 * @param exclusionCount how many prosumers and communities were left out
 * @param sharedKwh the energy that members sold to each other
 * @param minSharingPrice per kWh, among the communities that traded
 * @param maxSharingPrice per kWh, among the communities that traded
 * @param congestedCount how many lines and constraints have a congestion price
 */
public record ClearingSummary(
        long id,
        Status status,
        Instant intervalStart,
        Instant intervalEnd,
        Instant deadline,
        boolean onDemand,
        @Nullable Instant finishedAt,
        @Nullable String reason,
        int attempts,
        int rounds,
        int exchanges,
        @Nullable Double clearingSeconds,
        @Nullable Double balancePrice,
        @Nullable Tariff utility,
        int exclusionCount,
        @Nullable Double sharedKwh,
        @Nullable Double minSharingPrice,
        @Nullable Double maxSharingPrice,
        @Nullable Integer congestedCount) {

    static final String SELECT = """
            select c.*, o.*, t.*, (select count(*) from exclusion e where e.clearing_id = c.id) as exclusions
            from clearing c left join outcome o on o.clearing_id = c.id left join outcome_totals t on t.clearing_id = c.id
            """;

    static ClearingSummary read(ResultSet row, int number) throws SQLException {
        boolean finished = row.getString("status") != null;
        return new ClearingSummary(
                row.getLong("id"),
                finished ? Json.mapper().convertValue(row.getString("status"), Status.class) : Status.RUNNING,
                row.getTimestamp("interval_start").toInstant(),
                row.getTimestamp("interval_end").toInstant(),
                row.getTimestamp("deadline").toInstant(),
                row.getBoolean("on_demand"),
                finished ? row.getTimestamp("finished_at").toInstant() : null,
                row.getString("reason"),
                row.getInt("attempt"),
                row.getInt("rounds"),
                row.getInt("exchanges"),
                row.getObject("clearing_seconds", Double.class),
                row.getObject("balance_price", Double.class),
                row.getObject("buy_price") == null
                        ? null
                        : new Tariff(row.getDouble("buy_price"), row.getDouble("sell_price")),
                row.getInt("exclusions"),
                row.getObject("shared_kwh", Double.class),
                row.getObject("min_sharing_price", Double.class),
                row.getObject("max_sharing_price", Double.class),
                row.getObject("congested", Integer.class));
    }
}

package org.commonwatt.wam.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.market.Interval;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads the cleared intervals behind the three series, and groups them into buckets. */
@Component
class SeriesStore {
    private static final String MARKET = """
            select interval_start, interval_end, balance_price, min_sharing_price, max_sharing_price, buy_price, sell_price, shared_kwh
            from clearing_in_force c join outcome o on o.clearing_id = c.id join outcome_totals t on t.clearing_id = c.id where
            """;

    private static final String COMMUNITY = """
            select interval_start, interval_end, base_price, sharing_price, net_export_kw
            from clearing_in_force c join community_outcome x on x.clearing_id = c.id where community = :community and
            """;

    private static final String LINE = """
            with line as materialized (
                select hash, (array_agg(k::int order by k))[cast(:circuit as int)] as k from line_set, unnest(from_bus, to_bus) with ordinality as l (f, t, k)
                where f = :fromBus and t = :toBus group by hash having count(*) >= :circuit)
            select interval_start, interval_end, flows_kw[k], limits_kw[k], congestion_prices[k]
            from clearing_in_force c join outcome_lines x on x.clearing_id = c.id join line on hash = line_set where
            """;

    private final JdbcClient jdbc;

    /** Selects each interval's start and end, then its values in the order that {@link SeriesPoints} reads them. */
    record Query(String sql, Map<String, Object> parameters) {}

    SeriesStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    static Query market() {
        return new Query(MARKET, Map.of());
    }

    static Query community(String community) {
        return new Query(COMMUNITY, Map.of("community", community));
    }

    static Query line(String fromBus, String toBus, int circuit) {
        return new Query(LINE, Map.of("fromBus", fromBus, "toBus", toBus, "circuit", circuit));
    }

    /** The first {@code count} buckets of a period, oldest first. */
    List<Bucket> buckets(Query query, Period period, Step step, ZoneId zone, int count) {
        List<Bucket> buckets = new ArrayList<>();
        period.bind(jdbc.sql(query.sql() + Period.SQL + " order by interval_start limit :rows"))
                .params(query.parameters())
                .param("rows", count * step.maxIntervals)
                .query((RowCallbackHandler) row -> add(row, buckets, step, zone));
        return buckets.stream().limit(count).toList();
    }

    /** Whether any cleared interval had this community. */
    boolean hasCommunity(String community) {
        return jdbc.sql("select exists (select from community_outcome where community = ?)")
                .param(community)
                .query(Boolean.class)
                .single();
    }

    /** Whether any cleared interval had this line, in this direction. */
    boolean hasLine(String fromBus, String toBus) {
        return jdbc.sql(
                        "select exists (select from line_set, unnest(from_bus, to_bus) as l (f, t) where f = ? and t = ?)")
                .params(fromBus, toBus)
                .query(Boolean.class)
                .single();
    }

    /** The end of the interval that was cleared last. */
    Optional<Instant> lastClearedEnd() {
        return jdbc.sql(
                        "select interval_end from clearing_in_force join outcome_totals on clearing_id = id order by id desc limit 1")
                .query((row, n) -> row.getTimestamp(1).toInstant())
                .optional();
    }

    private static void add(ResultSet row, List<Bucket> buckets, Step step, ZoneId zone) throws SQLException {
        Interval interval = new Interval(
                row.getObject(1, OffsetDateTime.class).toInstant(),
                row.getObject(2, OffsetDateTime.class).toInstant());
        double[] values = new double[row.getMetaData().getColumnCount() - 2];
        for (int k = 0; k < values.length; k++) {
            double value = row.getDouble(k + 3);
            values[k] = row.wasNull() ? Double.NaN : value;
        }
        if (buckets.isEmpty()
                || !interval.start().isBefore(buckets.get(buckets.size() - 1).end())) {
            buckets.add(new Bucket(step.holding(interval, zone)));
        }
        buckets.get(buckets.size() - 1).add(interval, values);
    }
}

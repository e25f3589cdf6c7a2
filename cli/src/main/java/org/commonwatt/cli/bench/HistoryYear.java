package org.commonwatt.cli.bench;

import java.util.List;
import java.util.Objects;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Repeats the real clearings' rows, whole, under later ids and times until they fill a year. */
final class HistoryYear {
    static final int CLEARINGS = 365 * 96;

    /** The tables that lists and series read. They do not read the audit log, which keeps only the real clearings. */
    private static final List<String> TABLES =
            List.of("clearing", "outcome", "community_outcome", "exclusion", "outcome_totals", "outcome_lines");

    private HistoryYear() {}

    /** Gives the bytes that those tables then take, with their indexes. */
    static long fill(EmbeddedPostgres postgres) {
        try (var source =
                new SingleConnectionDataSource(postgres.jdbcUrl(), postgres.user(), postgres.password(), true)) {
            JdbcTemplate sql = new JdbcTemplate(source);
            // Copies have no attempts of their own, which the triggers would demand.
            sql.execute("set session_replication_role = replica");
            long bytes = 0;
            for (String table : TABLES) {
                repeat(sql, table);
                // As autovacuum would have done during the year.
                sql.execute("vacuum analyze " + table);
                bytes += Objects.requireNonNull(
                        sql.queryForObject("select pg_total_relation_size(?::regclass)", Long.class, table));
            }
            // The copies have no audit records to be booked from, so the WAM must not try.
            sql.execute("insert into settlement (clearing_id, currency) select clearing_id, 'USD' from outcome"
                    + " where clearing_id > " + HistorySeed.CLEARINGS);
            sql.execute("checkpoint");
            return bytes;
        }
    }

    private static void repeat(JdbcTemplate sql, String table) {
        List<String> values = sql.query("""
                select column_name, data_type from information_schema.columns
                where table_schema = 'public' and table_name = ? order by ordinal_position""", (row, number) -> shifted(row.getString(1), row.getString(2)), table);
        // Ordered as a live market writes them, so that one community's rows lie spread over the whole table.
        sql.execute("with seed as materialized (select * from " + table + " order by 1) insert into " + table
                + " overriding system value select " + String.join(", ", values)
                + " from generate_series(1, " + (CLEARINGS / HistorySeed.CLEARINGS - 1) + ") k,"
                + " lateral (select * from seed where k > 0 offset 0) copies");
    }

    private static String shifted(String column, String type) {
        if (column.equals("id") || column.equals("clearing_id")) {
            return column + " + k * " + HistorySeed.CLEARINGS;
        }
        if (type.startsWith("timestamp")) {
            return column + " + k * interval '" + HistorySeed.INTERVAL.multipliedBy(HistorySeed.CLEARINGS) + "'";
        }
        return column.equals("idempotency_key") ? "null" : column;
    }
}

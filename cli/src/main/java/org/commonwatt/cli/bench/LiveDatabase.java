package org.commonwatt.cli.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Looks into a {@link LiveStack}'s database. */
final class LiveDatabase implements AutoCloseable {
    private static final int QUARTER_HOURS_A_YEAR = 365 * 96;
    private static final Duration SETTLEMENT_TIMEOUT = Duration.ofMinutes(5);

    private final LiveStack stack;
    private final SingleConnectionDataSource source;
    private final JdbcClient sql;

    /** Bytes of tables with their indexes, when {@code clearings} had been booked. */
    record Size(long clearings, long auditBytes, long ledgerBytes, long allBytes) {
        List<Figure> growthSince(Size before) {
            double count = (double) (clearings - before.clearings);
            double eachBytes = (allBytes - before.allBytes) / count;
            return List.of(
                    Figure.of("Stored for a clearing", eachBytes / 1e3, "kB"),
                    Figure.of("  in the audit log", (auditBytes - before.auditBytes) / count / 1e3, "kB"),
                    Figure.of("  in the ledger", (ledgerBytes - before.ledgerBytes) / count / 1e3, "kB"),
                    Figure.of("  over a year of quarter hours", eachBytes * QUARTER_HOURS_A_YEAR / 1e9, "GB"));
        }
    }

    LiveDatabase(LiveStack stack) {
        this.stack = stack;
        EmbeddedPostgres postgres = stack.postgres();
        source = new SingleConnectionDataSource(postgres.jdbcUrl(), postgres.user(), postgres.password(), true);
        sql = JdbcClient.create(source);
    }

    /** Returns once every outcome is in the ledger. */
    void awaitLedger() {
        stack.wam()
                .child()
                .awaitReady(
                        () -> number("select (select count(*) from outcome) - (select count(*) from settlement)") == 0,
                        SETTLEMENT_TIMEOUT);
    }

    /** Lets the ledger finish before each run, as it does when clearings are minutes apart. */
    List<LiveClearings.Timing> apart(int runs, Supplier<LiveClearings.Timing> clear) {
        List<LiveClearings.Timing> timings = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            awaitLedger();
            timings.add(clear.get());
        }
        return timings;
    }

    Size size() {
        awaitLedger();
        return new Size(
                number("select count(*) from settlement"),
                bytes("relname = 'audit_record'"),
                bytes("relname in ('settlement', 'billed_interval', 'booking', 'booking_part', 'roster')"),
                bytes("true"));
    }

    /** Counts the connections to the database, except the one that asks. */
    long connections() {
        return number("select count(*) - 1 from pg_stat_activity where backend_type = 'client backend'");
    }

    private long bytes(String tables) {
        return number("select sum(pg_total_relation_size(relid))::bigint from pg_stat_user_tables where " + tables);
    }

    private long number(String query) {
        return sql.sql(query).query(Long.class).single();
    }

    @Override
    public void close() {
        source.destroy();
    }
}

package org.commonwatt.wam.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.internal.LogFormat;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.util.ConcurrentLruCache;

/** Reads clearings, their rounds, and the events that announce them. */
@Component
class ClearingStore {
    private static final String SUMMARIES = """
            select c.*, o.*, t.*, (select count(*) from exclusion e where e.clearing_id = c.id) as exclusions,
                   (select reason from voiding v where v.clearing_id = c.id) as void_reason
            from clearing c left join outcome o on o.clearing_id = c.id left join outcome_totals t on t.clearing_id = c.id
            """;

    private static final int CACHED_INPUTS = 16;

    private final JdbcClient jdbc;
    private final AuditLog log;

    /** By sequence number. Records never change, and a page asks for several lists of the same clearing. */
    private final ConcurrentLruCache<Long, InputSummary> inputs;

    /** A new round or, if {@code round} is null, an outcome. {@code seq} is its record's sequence number. */
    record Event(long seq, long clearing, @Nullable RoundEvent round) {}

    ClearingStore(JdbcClient jdbc, AuditLog log) {
        this.jdbc = jdbc;
        this.log = log;
        this.inputs =
                new ConcurrentLruCache<>(CACHED_INPUTS, seq -> InputSummary.of(log.body(seq, Entries.Input.class)));
    }

    ClearingSummary summary(long id) {
        return jdbc.sql(SUMMARIES + "where c.id = ?")
                .param(id)
                .query(ClearingStore::readSummary)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("clearing " + id));
    }

    /** Newest first, from the id before {@code before}. A filter that is null, or empty, admits all. */
    List<ClearingSummary> list(
            Period period, @Nullable List<String> statuses, @Nullable String community, long before, int count) {
        // Each filter is in the query only if it is asked for, so that the planner sees what it has to do.
        String query = SUMMARIES + "where c.id < :before"
                + (period.from() == null && period.to() == null ? "" : " and " + Period.SQL)
                + (statuses == null || statuses.isEmpty() ? "" : " and coalesce(status, 'running') in (:statuses)")
                + (community == null
                        ? ""
                        : " and (exists (select from community_outcome x where x.clearing_id = c.id and x.community = :community)"
                                + " or exists (select from exclusion x where x.clearing_id = c.id and x.community = :community))")
                + " order by c.id desc limit :count";
        return period.bind(jdbc.sql(query))
                .param("before", before)
                .param("statuses", statuses)
                .param("community", community)
                .param("count", count)
                .query(ClearingStore::readSummary)
                .list();
    }

    /** The newest finished clearing and those just after it: at most two, oldest first. */
    List<ClearingSummary> latest() {
        return jdbc.sql(SUMMARIES
                        + "where c.id >= (select coalesce(max(clearing_id), 0) from outcome) order by c.id limit 2")
                .query(ClearingStore::readSummary)
                .list();
    }

    ClearingDetail detail(long id, Caller caller) {
        ClearingSummary summary = summary(id);
        if (summary.status() == Status.RUNNING) {
            return ClearingDetail.of(summary, null, null, caller);
        }
        return ClearingDetail.of(summary, input(id).orElse(null), result(id).orElseThrow(), caller);
    }

    /** Empty while the clearing runs. */
    Optional<Entries.Result> result(long id) {
        return jdbc.sql("select record_seq from outcome where clearing_id = ?")
                .param(id)
                .query(Long.class)
                .optional()
                .map(seq -> log.body(seq, Entries.Result.class));
    }

    /** The hash of the clearing's outcome record, or of the one that voids it. Empty if the clearing is running or unknown. */
    Optional<String> outcomeHash(long id) {
        return jdbc.sql(
                        "select hash from outcome o left join voiding v using (clearing_id) join audit_record on seq = coalesce(v.record_seq, o.record_seq) where o.clearing_id = ?")
                .param(id)
                .query(String.class)
                .optional();
    }

    /** The input of the clearing's last attempt. Empty if no attempt was made. */
    Optional<InputSummary> input(long id) {
        return jdbc.sql("select record_seq from attempt where clearing_id = ? order by number desc limit 1")
                .param(id)
                .query(Long.class)
                .optional()
                .map(inputs::get);
    }

    /** Rounds after number {@code after}, of the last attempt unless one is named. */
    <T> List<T> rounds(long id, @Nullable Integer attempt, long after, int limit, BiFunction<Integer, Round, T> view) {
        return jdbc.sql("""
                select attempt, record from round r join audit_record on seq = record_seq
                where r.clearing_id = :id and attempt = coalesce(:attempt::int, (select max(number) from attempt where clearing_id = :id))
                and number > :after order by number limit :limit""")
                .param("id", id)
                .param("attempt", attempt)
                .param("after", after)
                .param("limit", limit)
                .query((row, n) -> view.apply(row.getInt(1), LogFormat.body(row.getString(2), Round.class)))
                .list();
    }

    /** The sequence number of the audit log's newest record, or 0. */
    long lastSeq() {
        return jdbc.sql("select coalesce(max(seq), 0) from audit_record")
                .query(Long.class)
                .single();
    }

    List<Event> eventsAfter(long seq) {
        return jdbc.sql("""
                select seq, a.clearing_id, attempt, number, exchanges, balance_price, imbalance_kw, overload_kw, slack_kw, community_error_kw
                from (select seq, clearing_id from audit_record where seq > ? and type in ('round', 'outcome') order by seq limit 500) a
                left join round r on r.clearing_id = a.clearing_id and r.record_seq = seq order by seq""")
                .param(seq)
                .query((row, n) -> new Event(
                        row.getLong(1),
                        row.getLong(2),
                        row.getObject(3) == null
                                ? null
                                : new RoundEvent(
                                        row.getLong(2),
                                        row.getInt(3),
                                        row.getInt(4),
                                        row.getInt(5),
                                        row.getDouble(6),
                                        new Residuals(
                                                row.getDouble(7),
                                                row.getDouble(8),
                                                row.getDouble(9),
                                                row.getDouble(10)))))
                .list();
    }

    private static ClearingSummary readSummary(ResultSet row, int number) throws SQLException {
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
                row.getObject("congested", Integer.class),
                row.getBoolean("rehearsal") ? true : null,
                row.getString("void_reason"));
    }
}

package org.commonwatt.wam.history;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.Sha256;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.ServletWebRequest;

/** Reads single clearings. */
@Component
class Clearings {
    private final JdbcClient jdbc;
    private final AuditLog log;

    Clearings(JdbcClient jdbc, AuditLog log) {
        this.jdbc = jdbc;
        this.log = log;
    }

    ClearingSummary summary(long id) {
        return jdbc.sql(ClearingSummary.SELECT + "where c.id = ?")
                .param(id)
                .query(ClearingSummary::read)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("clearing " + id));
    }

    ClearingDetail detail(long id, Caller caller) {
        ClearingSummary summary = summary(id);
        if (summary.status() == Status.RUNNING) {
            return ClearingDetail.of(summary, null, null, caller);
        }
        long outcome = jdbc.sql("select record_seq from outcome where clearing_id = ?")
                .param(id)
                .query(Long.class)
                .single();
        return ClearingDetail.of(summary, input(id).orElse(null), log.body(outcome, Entries.Result.class), caller);
    }

    /** That of the last attempt. */
    Optional<Entries.Input> input(long id) {
        return jdbc.sql("select record_seq from attempt where clearing_id = ? order by number desc limit 1")
                .param(id)
                .query(Long.class)
                .optional()
                .map(seq -> log.body(seq, Entries.Input.class));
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
                .query((row, n) -> view.apply(row.getInt(1), AuditRecord.body(row.getString(2), Round.class)))
                .list();
    }

    /**
     * Answers a request about one clearing. A finished one never changes, so it gets an ETag, and a caller who has that
     * already gets 304 without its records being read.
     */
    <T> @Nullable T cached(long id, Caller caller, ServletWebRequest web, Supplier<@Nullable T> answer) {
        Optional<String> hash = jdbc.sql(
                        "select hash from outcome o join audit_record on seq = record_seq where o.clearing_id = ?")
                .param(id)
                .query(String.class)
                .optional();
        if (hash.isEmpty()) {
            summary(id);
            return answer.get();
        }
        requireNonNull(web.getResponse()).setHeader("Cache-Control", "private, no-cache");
        String tag = Sha256.hex(hash.get() + caller + web.getRequest().getRequestURI() + "?"
                + web.getRequest().getQueryString());
        return web.checkNotModified('"' + tag.substring(0, 32) + '"') ? null : answer.get();
    }
}

package org.commonwatt.wam.alerts.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.commonwatt.wam.internal.SecretAddress;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The webhook and the alerts. What has been sent is stored, so that no restart and no other replica sends it again. */
@Component
class AlertStore {
    private static final Duration KEPT = Duration.ofDays(90);
    private static final int MAX_LISTED = 100;
    private static final String UNSENT = "(not start_sent or (ended_at is not null and not end_sent))";

    private final JdbcClient jdbc;

    /** Where alerts go. {@code failures} counts those since the last message that it took. */
    record Webhook(
            SecretAddress address,
            AlertSettings settings,
            int failures,
            @Nullable String lastFailure) {}

    AlertStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    Optional<Webhook> webhook() {
        return jdbc.sql("select * from alert_webhook")
                .query((row, n) -> new Webhook(
                        SecretAddress.of(row.getString("address"), "address"),
                        Json.read(row.getString("settings"), AlertSettings.class),
                        row.getInt("failures"),
                        row.getString("last_failure")))
                .optional();
    }

    /** Without an {@code address}, the stored one stays. */
    void save(@Nullable String address, AlertSettings settings, Instant now) {
        // A message under way keeps its claim; one that waits to be tried again goes at once.
        jdbc.sql("""
                insert into alert_webhook as old (address, settings, next_attempt_at)
                values (coalesce(?, (select address from alert_webhook)), ?, ?)
                on conflict (only_row) do update set address = excluded.address, settings = excluded.settings,
                    next_attempt_at = case when old.failures > 0 then excluded.next_attempt_at else old.next_attempt_at end,
                    failures = 0, last_failure = null""")
                .param(address)
                .params(Json.write(settings), Timestamp.from(now))
                .update();
    }

    void remove() {
        jdbc.sql("delete from alert_webhook").update();
        jdbc.sql("delete from alert").update();
    }

    List<Alert> open() {
        return list("where ended_at is null");
    }

    /** Those that last, and then the newest. */
    List<Alert> latest() {
        return list("order by ended_at is not null, started_at desc limit " + MAX_LISTED);
    }

    /** The one whose next message is the oldest. */
    Optional<Alert> firstUnsent() {
        return list("where " + UNSENT
                        + " order by case when start_sent then ended_at else started_at end, start_sent desc limit 1")
                .stream()
                .findFirst();
    }

    int unsent() {
        return jdbc.sql("select count(*) from alert where " + UNSENT)
                .query(Integer.class)
                .single();
    }

    /** Does nothing if this trouble has started already. */
    void start(Alert alert) {
        jdbc.sql("""
                insert into alert (id, kind, subject, summary, started_at, start_sent) values (?, ?, ?, ?, ?, false)
                on conflict do nothing""")
                .params(alert.id(), alert.kind(), alert.subject(), alert.summary(), Timestamp.from(alert.startedAt()))
                .update();
    }

    void end(Alert alert, Instant at) {
        jdbc.sql("update alert set ended_at = ? where id = ? and ended_at is null")
                .params(Timestamp.from(at), alert.id())
                .update();
        jdbc.sql("delete from alert where end_sent and ended_at < ?")
                .param(Timestamp.from(at.minus(KEPT)))
                .update();
    }

    /** Takes the sole right to send until {@code until}. False while another has it, or a retry is not due. */
    boolean claim(Instant now, Instant until) {
        return jdbc.sql("update alert_webhook set next_attempt_at = ? where next_attempt_at <= ?")
                        .params(Timestamp.from(until), Timestamp.from(now))
                        .update()
                > 0;
    }

    /** Notes that the next message of this alert, as it stood, was taken. */
    void markSent(Alert alert) {
        jdbc.sql("update alert set start_sent = true, end_sent = end_sent or ? where id = ?")
                .params(alert.startSent(), alert.id())
                .update();
    }

    void release(Instant nextAttemptAt, @Nullable String failure) {
        jdbc.sql("""
                update alert_webhook set next_attempt_at = :next, last_failure = :failure,
                    failures = case when :failure::text is null then 0 else failures + 1 end""")
                .param("next", Timestamp.from(nextAttemptAt))
                .param("failure", failure)
                .update();
    }

    private List<Alert> list(String clauses) {
        return jdbc.sql("select * from alert " + clauses)
                .query(AlertStore::read)
                .list();
    }

    private static Alert read(ResultSet row, int number) throws SQLException {
        Timestamp end = row.getTimestamp("ended_at");
        return new Alert(
                row.getObject("id", UUID.class),
                row.getString("kind"),
                row.getString("subject"),
                row.getString("summary"),
                row.getTimestamp("started_at").toInstant(),
                end == null ? null : end.toInstant(),
                row.getBoolean("start_sent"),
                row.getBoolean("end_sent"));
    }
}

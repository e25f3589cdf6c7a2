package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Callers;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Server-sent events, read from the audit log. So only what is committed is told, any replica can tell it, and a
 * record's number serves as the event's id. Each stream has its own thread, so a slow reader holds up no other.
 */
@RestController
@Tag(name = "History")
class EventController {
    private static final Logger LOG = LoggerFactory.getLogger(EventController.class);
    private static final int MOST_STREAMS = 200;
    private static final Duration LIFE = Duration.ofMinutes(10);
    private static final Duration POLL = Duration.ofMillis(400);
    private static final int POLLS_PER_CHECK = 10;

    private final JdbcClient jdbc;
    private final Clearings clearings;
    private final Callers callers;
    private final Semaphore streams = new Semaphore(MOST_STREAMS);
    private volatile boolean closing;

    /** The data of a {@code round} event. */
    record RoundEvent(long clearing, int attempt, int round, int exchanges, double balancePrice, Residuals residuals) {}

    private record Event(long seq, long clearing, @Nullable RoundEvent round) {}

    EventController(JdbcClient jdbc, Clearings clearings, Callers callers) {
        this.jdbc = jdbc;
        this.clearings = clearings;
        this.callers = callers;
    }

    @Operation(
            summary =
                    "Server-sent events: 'round' for each new round, and 'outcome', with a ClearingSummary, for each finished clearing",
            description =
                    "Last-Event-ID resumes after that event. A stream ends after ten minutes, or when its key is revoked.")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/api/v1/events")
    SseEmitter events(
            @RequestHeader(name = "Last-Event-ID", required = false) @Nullable Long lastEvent,
            HttpServletRequest request) {
        String key = Keys.bearer(request.getHeader("Authorization")).orElseThrow();
        long after = lastEvent != null
                ? lastEvent
                : jdbc.sql("select coalesce(max(seq), 0) from audit_record")
                        .query(Long.class)
                        .single();
        if (!streams.tryAcquire()) {
            throw new RefusedException(
                    429, "too-many-streams", "This WAM serves " + MOST_STREAMS + " event streams already.");
        }
        SseEmitter emitter = new SseEmitter(LIFE.multipliedBy(2).toMillis());
        Thread thread = new Thread(() -> serve(emitter, key, after), "events");
        thread.setDaemon(true);
        thread.start();
        return emitter;
    }

    private void serve(SseEmitter emitter, String key, long start) {
        try {
            long after = start;
            for (long poll = 0; poll < LIFE.dividedBy(POLL) && !closing; poll++) {
                if (poll % POLLS_PER_CHECK == 0) {
                    if (callers.holding(key).isEmpty()) {
                        break;
                    }
                    // Also what finds out that a reader has gone.
                    emitter.send(SseEmitter.event().comment("alive"));
                }
                for (Event event : after(after)) {
                    after = event.seq();
                    Object data = event.round() != null ? event.round() : clearings.summary(event.clearing());
                    emitter.send(SseEmitter.event()
                            .id(Long.toString(after))
                            .name(event.round() != null ? "round" : "outcome")
                            .data(Json.writeBytes(data)));
                }
                Thread.sleep(POLL.toMillis());
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            LOG.debug("An event stream broke off; its reader can resume", e);
        } finally {
            streams.release();
            emitter.complete();
        }
    }

    private List<Event> after(long seq) {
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

    /** An open stream would otherwise hold up a graceful shutdown. */
    @EventListener(ContextClosedEvent.class)
    void endStreams() {
        closing = true;
    }
}

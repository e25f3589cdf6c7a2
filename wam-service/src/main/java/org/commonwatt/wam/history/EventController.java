package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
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
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Server-sent events, read from the audit log. So only committed facts are sent, any replica can send them, and a
 * record's number serves as the event's id. Each stream has its own thread, so a slow reader holds up no other.
 */
@RestController
@Tag(name = "History")
class EventController {
    private static final Logger LOG = LoggerFactory.getLogger(EventController.class);
    private static final int MAX_STREAMS = 200;
    private static final Duration MAX_STREAM_TIME = Duration.ofMinutes(10);
    private static final Duration POLL = Duration.ofMillis(400);
    private static final int POLLS_PER_CHECK = 10;

    private final ClearingStore clearings;
    private final Callers callers;
    private final Semaphore streams = new Semaphore(MAX_STREAMS);
    private volatile boolean closing;

    EventController(ClearingStore clearings, Callers callers) {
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
        long after = lastEvent != null ? lastEvent : clearings.lastSeq();
        if (!streams.tryAcquire()) {
            throw new RefusedException(
                    429, "too-many-streams", "This WAM serves " + MAX_STREAMS + " event streams already.");
        }
        SseEmitter emitter = new SseEmitter(MAX_STREAM_TIME.multipliedBy(2).toMillis());
        Thread thread = new Thread(() -> serve(emitter, key, after), "events");
        thread.setDaemon(true);
        thread.start();
        return emitter;
    }

    private void serve(SseEmitter emitter, String key, long start) {
        try {
            long after = start;
            for (long poll = 0; poll < MAX_STREAM_TIME.dividedBy(POLL) && !closing; poll++) {
                if (poll % POLLS_PER_CHECK == 0) {
                    if (callers.holding(key).isEmpty()) {
                        break;
                    }
                    // Writing is also the only way to notice that the reader has gone.
                    emitter.send(SseEmitter.event().comment("alive"));
                }
                for (ClearingStore.Event event : clearings.eventsAfter(after)) {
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

    /** An open stream would otherwise hold up a graceful shutdown. */
    @EventListener(ContextClosedEvent.class)
    void endStreams() {
        closing = true;
    }
}

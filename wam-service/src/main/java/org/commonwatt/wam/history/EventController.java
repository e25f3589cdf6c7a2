package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Callers;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Keys;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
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
    private static final Duration MAX_STREAM_TIME = Duration.ofMinutes(10);
    private static final int POLLS_PER_CHECK = 10;

    private final ClearingStore clearings;
    private final Callers callers;
    private final EventFeed feed;
    private final StreamLimits streams = new StreamLimits();
    private volatile boolean closing;

    EventController(ClearingStore clearings, Callers callers) {
        this.clearings = clearings;
        this.callers = callers;
        this.feed = new EventFeed(clearings);
    }

    @Operation(
            summary =
                    "Server-sent events: 'round' for each new round, and 'outcome', with a ClearingSummary, for each finished clearing",
            description =
                    "Last-Event-ID resumes after that event. A stream ends after ten minutes, or when its key is revoked.")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/api/v1/events")
    SseEmitter events(
            @AuthenticationPrincipal Caller caller,
            @RequestHeader(name = "Last-Event-ID", required = false) @Nullable Long lastEvent,
            HttpServletRequest request,
            HttpServletResponse response) {
        String key = Keys.bearer(request.getHeader("Authorization")).orElseThrow();
        // An id beyond the log's end is from before a restore.
        long after = Math.min(lastEvent != null ? lastEvent : Long.MAX_VALUE, clearings.lastSeq());
        streams.acquire(caller);
        // Without this, nginx holds events back until its buffer is full.
        response.setHeader("X-Accel-Buffering", "no");
        SseEmitter emitter = new SseEmitter(MAX_STREAM_TIME.multipliedBy(2).toMillis());
        Thread thread = new Thread(() -> serve(emitter, caller, key, after), "events");
        thread.setDaemon(true);
        thread.start();
        return emitter;
    }

    private void serve(SseEmitter emitter, Caller caller, String key, long start) {
        try {
            long after = start;
            long keyCheckedAt = -1;
            for (long poll = 0; poll < MAX_STREAM_TIME.dividedBy(EventFeed.POLL) && !closing; poll++) {
                if (poll % POLLS_PER_CHECK == 0) {
                    // A revocation is a record too, so a key stays good while the log stands still.
                    if (after != keyCheckedAt && callers.holding(key).isEmpty()) {
                        break;
                    }
                    keyCheckedAt = after;
                    // Writing is also the only way to notice that the reader has gone.
                    emitter.send(SseEmitter.event().comment("alive"));
                }
                EventFeed.Batch batch = feed.after(after, System.nanoTime());
                for (EventFeed.Event event : batch.events()) {
                    emitter.send(SseEmitter.event()
                            .id(Long.toString(event.seq()))
                            .name(event.name())
                            .data(event.json().getBytes(StandardCharsets.UTF_8)));
                }
                after = batch.cursor();
                Thread.sleep(EventFeed.POLL.toMillis());
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            LOG.debug("An event stream broke off; its reader can resume", e);
        } finally {
            streams.release(caller);
            emitter.complete();
        }
    }

    /** An open stream would otherwise hold up a graceful shutdown. */
    @EventListener(ContextClosedEvent.class)
    void endStreams() {
        closing = true;
    }
}

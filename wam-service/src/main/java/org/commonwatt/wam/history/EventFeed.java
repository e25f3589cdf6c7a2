package org.commonwatt.wam.history;

import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.commonwatt.wire.Json;

/**
 * The newest events, which all streams share. Whichever stream asks first after a pause polls the database for all.
 * Only a stream that resumes from further back reads for itself, until it has caught up.
 */
final class EventFeed {
    static final Duration POLL = Duration.ofMillis(400);

    private static final int MAX_KEPT = 1000;

    /** After this long with no stream, the feed starts afresh at the log's end. */
    private static final Duration IDLE = Duration.ofSeconds(10);

    /** An event as it is sent. {@code seq} is its record's sequence number. */
    record Event(long seq, String name, String json) {}

    /** Events, oldest first, and the sequence number after which to ask next. */
    record Batch(List<Event> events, long cursor) {}

    private final ClearingStore clearings;

    /** All events after {@code floor}, up to {@code head}. */
    private final NavigableMap<Long, Event> kept = new TreeMap<>();

    private long floor;
    private long head;
    private boolean started;
    private long polledNanos;

    EventFeed(ClearingStore clearings) {
        this.clearings = clearings;
    }

    Batch after(long seq, long nowNanos) {
        long keptAfter;
        synchronized (this) {
            if (!started || nowNanos - polledNanos >= POLL.toNanos()) {
                poll(nowNanos);
            }
            if (seq >= floor) {
                return new Batch(List.copyOf(kept.tailMap(seq, false).values()), Math.max(seq, head));
            }
            keptAfter = floor;
        }
        return read(seq, keptAfter);
    }

    private void poll(long nowNanos) {
        long last = clearings.lastSeq();
        // A log that has become shorter was restored.
        if (!started || last < head || nowNanos - polledNanos > IDLE.toNanos()) {
            kept.clear();
            floor = last;
            head = last;
        } else if (last > head) {
            Batch fresh = read(head, last);
            fresh.events().forEach(event -> kept.put(event.seq(), event));
            head = fresh.cursor();
            while (kept.size() > MAX_KEPT) {
                floor = kept.pollFirstEntry().getKey();
            }
        }
        started = true;
        polledNanos = nowNanos;
    }

    /** The next page of events. Records commit in order, so if there is none, none can come up to {@code committed}. */
    private Batch read(long seq, long committed) {
        List<Event> events = clearings.eventsAfter(seq).stream()
                .map(event -> event.round() != null
                        ? new Event(event.seq(), "round", Json.write(event.round()))
                        : new Event(event.seq(), "outcome", Json.write(clearings.summary(event.clearing()))))
                .toList();
        return new Batch(
                events,
                events.isEmpty() ? committed : events.get(events.size() - 1).seq());
    }
}

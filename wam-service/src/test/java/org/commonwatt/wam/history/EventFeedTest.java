package org.commonwatt.wam.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.commonwatt.mechanism.Residuals;
import org.junit.jupiter.api.Test;

class EventFeedTest {
    private final Log log = new Log();
    private final EventFeed feed = new EventFeed(log);
    private long nowNanos;

    /** Every third record is an event. */
    private static final class Log extends ClearingStore {
        long last;
        int queries;

        Log() {
            super(null, null);
        }

        @Override
        long lastSeq() {
            queries++;
            return last;
        }

        @Override
        List<Event> eventsAfter(long seq) {
            queries++;
            return events(seq, last).stream()
                    .limit(500)
                    .map(at -> new Event(at, 1, new RoundEvent(1, 1, 1, 1, 0, new Residuals(0, 0, 0, 0))))
                    .toList();
        }
    }

    @Test
    void allStreamsShareOnePoll() {
        follow(0, 1);
        log.last = 7;
        log.queries = 0;
        nowNanos += EventFeed.POLL.toNanos();
        for (int stream = 0; stream < 200; stream++) {
            assertThat(feed.after(0, nowNanos + stream).events())
                    .extracting(EventFeed.Event::seq)
                    .containsExactly(3L, 6L);
        }
        assertThat(log.queries).isEqualTo(2);
    }

    @Test
    void aStreamFromFarBackMissesNothingAndThenReadsNoMoreForItself() {
        log.last = 5000;
        assertThat(follow(10, 8)).isEqualTo(events(10, 5000));
        log.last = 12_001;
        assertThat(follow(5000, 8)).isEqualTo(events(5000, 12_001));
        assertThat(follow(4000, 8)).isEqualTo(events(4000, 12_001));
        log.queries = 0;
        assertThat(follow(11_990, 3)).isEqualTo(events(11_990, 12_001));
        assertThat(log.queries).isEqualTo(3);
    }

    @Test
    void aRestoredLogIsFollowedFromItsNewEnd() {
        follow(0, 1);
        log.last = 90;
        follow(0, 2);
        log.last = 30;
        assertThat(follow(30, 2)).isEmpty();
        log.last = 36;
        assertThat(follow(30, 2)).containsExactly(33L, 36L);
    }

    private List<Long> follow(long start, int polls) {
        List<Long> seen = new ArrayList<>();
        long cursor = start;
        for (int k = 0; k < polls; k++) {
            nowNanos += EventFeed.POLL.toNanos();
            EventFeed.Batch batch = feed.after(cursor, nowNanos);
            batch.events().forEach(event -> seen.add(event.seq()));
            cursor = batch.cursor();
        }
        return seen;
    }

    private static List<Long> events(long after, long last) {
        return LongStream.rangeClosed(after + 1, last)
                .filter(seq -> seq % 3 == 0)
                .boxed()
                .toList();
    }
}

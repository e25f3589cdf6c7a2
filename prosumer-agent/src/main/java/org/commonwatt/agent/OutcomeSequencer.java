package org.commonwatt.agent;

import java.util.TreeMap;
import java.util.function.Consumer;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.jspecify.annotations.Nullable;

/**
 * Puts outcomes in order, and delivers each once. Clearing ids rise, so a jump in them means that some may have been
 * missed. Those are fetched, and whatever came later waits for them. Not thread-safe.
 */
final class OutcomeSequencer {
    /** An outcome beyond this limit is dropped, and fetched from the WAM with the missed ones. */
    private static final int MAX_WAITING = 16;

    private final Consumer<AwardNotice> taker;
    private final TreeMap<Long, AwardNotice> waiting = new TreeMap<>();
    private boolean started;

    /** Every outcome up to this clearing has been delivered. */
    private long handed;

    /** Every clearing up to this one is known to be over. */
    private long ended;

    /** The last outcome that a node need not send again. */
    private @Nullable Long heard;

    OutcomeSequencer(@Nullable Long seenClearing, Consumer<AwardNotice> taker) {
        this.taker = taker;
        this.heard = seenClearing;
        if (seenClearing != null) {
            endedUpTo(seenClearing);
        }
    }

    @Nullable
    Long seenClearing() {
        return heard;
    }

    void quoted(long clearing) {
        endedUpTo(clearing - 1);
        hear(clearing - 1);
    }

    /** Returns whether the notice is new. */
    boolean announced(AwardNotice notice) {
        long clearing = notice.outcome().clearing();
        boolean news = heard == null || clearing > heard;
        endedUpTo(clearing - 1);
        endedUpTo(clearing);
        hear(clearing);
        if (clearing > handed && waiting.size() < MAX_WAITING) {
            waiting.put(clearing, notice);
        }
        handWaiting(handed);
        return news;
    }

    boolean isBehind() {
        return handed < ended;
    }

    long handed() {
        return handed;
    }

    long ended() {
        return ended;
    }

    /** Takes a page that was asked for when every clearing up to {@code endedThen} was over. */
    void fetched(AwardPage page, long endedThen) {
        for (AwardNotice notice : page.items()) {
            long clearing = notice.outcome().clearing();
            handWaiting(clearing - 1);
            if (clearing > handed) {
                hand(notice);
            }
        }
        handWaiting(page.next() == null ? endedThen : page.next());
    }

    /** An agent with no saved state starts at the first clearing that it hears of. */
    private void endedUpTo(long clearing) {
        if (!started) {
            started = true;
            handed = clearing;
            ended = clearing;
        }
        ended = Math.max(ended, clearing);
    }

    private void hear(long clearing) {
        heard = heard == null ? clearing : Math.max(heard, clearing);
    }

    /** Nothing is missing up to {@code complete}: delivers what waits up to there, and what follows without a gap. */
    private void handWaiting(long complete) {
        waiting.headMap(handed, true).clear();
        while (!waiting.isEmpty() && waiting.firstKey() <= Math.max(handed, complete) + 1) {
            hand(waiting.pollFirstEntry().getValue());
        }
        handed = Math.max(handed, complete);
    }

    private void hand(AwardNotice notice) {
        handed = notice.outcome().clearing();
        hear(handed);
        taker.accept(notice);
    }
}

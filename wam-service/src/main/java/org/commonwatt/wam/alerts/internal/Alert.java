package org.commonwatt.wam.alerts.internal;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A trouble from its start to its end.
 *
 * @param kind no-clearing, node-gone, agents-gone, prices-overdue, readings-overdue or disk-nearly-full
 * @param subject the node's number, the community or the tariff; empty for the whole market
 * @param summary as it was when it started
 * @param endedAt absent while it lasts
 * @param startSent whether the webhook has taken the message of its start
 */
record Alert(
        UUID id,
        String kind,
        String subject,
        String summary,
        Instant startedAt,
        @Nullable Instant endedAt,
        boolean startSent,
        boolean endSent) {

    static Alert of(Trouble trouble, String summary, Instant startedAt) {
        return new Alert(UUID.randomUUID(), trouble.kind(), trouble.subject(), summary, startedAt, null, false, false);
    }

    Trouble trouble() {
        return new Trouble(kind, subject);
    }
}

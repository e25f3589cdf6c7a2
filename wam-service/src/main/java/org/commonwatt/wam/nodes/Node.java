package org.commonwatt.wam.nodes;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.keys.KeyRing;
import org.commonwatt.wire.NodeMessages;

/**
 * One running LAM: a key in force at an address. Replicas may share a key.
 *
 * @param connected by community, how many members have an agent connected
 * @param protocol what its latest heartbeat said that it speaks
 */
public record Node(
        long id,
        String url,
        boolean approved,
        Instant lastSeen,
        Map<String, Integer> connected,
        KeyRing.Held key,
        int protocol) {
    /** A node counts as dead after five missed heartbeats. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    public Node(
            long id, String url, boolean approved, Instant lastSeen, Map<String, Integer> connected, KeyRing.Held key) {
        this(id, url, approved, lastSeen, connected, key, 1);
    }

    /** Whether it takes members' terms, and bounds live bids. */
    public boolean knowsTerms() {
        return protocol >= NodeMessages.TERMS_PROTOCOL;
    }

    public List<String> communities() {
        return key.holder().communities();
    }

    public boolean aliveAt(Instant now) {
        return lastSeen.plus(PATIENCE).isAfter(now);
    }
}

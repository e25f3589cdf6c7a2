package org.commonwatt.wam.nodes;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.keys.KeyRing;

/**
 * One running LAM: a key in force at an address. Replicas may share a key.
 *
 * @param connected by community, how many members have an agent connected
 */
public record Node(
        long id, String url, boolean approved, Instant lastSeen, Map<String, Integer> connected, KeyRing.Held key) {
    /** A node counts as dead after five missed heartbeats. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    public List<String> communities() {
        return key.holder().communities();
    }

    public boolean aliveAt(Instant now) {
        return lastSeen.plus(PATIENCE).isAfter(now);
    }
}

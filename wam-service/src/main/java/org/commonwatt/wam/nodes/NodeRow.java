package org.commonwatt.wam.nodes;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.wam.keys.KeyRing;
import org.commonwatt.wire.Json;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** Updates name only the changed columns, so that a heartbeat cannot undo an approval that lands beside it. */
@Entity(name = "node")
@DynamicUpdate
class NodeRow {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private long keyId;
    private String url;
    private boolean approved;
    private Instant lastSeen;
    private String connected;

    /** What the latest heartbeat said. */
    private record Connected(
            Map<String, Integer> members, @Nullable Integer protocol) {}

    NodeRow() {}

    NodeRow(long keyId, String url) {
        this.keyId = keyId;
        this.url = url;
        lastSeen = Instant.EPOCH;
        connected = Json.write(new Connected(Map.of(), null));
    }

    long keyId() {
        return keyId;
    }

    Node with(KeyRing.Held key) {
        Connected said = Json.read(connected, Connected.class);
        return new Node(
                id, url, approved, lastSeen, said.members(), key, Objects.requireNonNullElse(said.protocol(), 1));
    }

    void heard(Instant now, Map<String, Integer> members, int protocol) {
        lastSeen = now;
        connected = Json.write(new Connected(members, protocol));
    }

    void approve() {
        approved = true;
    }

    long id() {
        return id;
    }

    boolean approved() {
        return approved;
    }
}

package org.commonwatt.wam.nodes;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Map;
import org.commonwatt.wam.keys.KeyRing;
import org.commonwatt.wire.Json;
import org.hibernate.annotations.DynamicUpdate;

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

    private record Connected(Map<String, Integer> members) {}

    NodeRow() {}

    NodeRow(long keyId, String url) {
        this.keyId = keyId;
        this.url = url;
        lastSeen = Instant.EPOCH;
        connected = Json.write(new Connected(Map.of()));
    }

    long keyId() {
        return keyId;
    }

    Node with(KeyRing.Held key) {
        return new Node(
                id,
                url,
                approved,
                lastSeen,
                Json.read(connected, Connected.class).members(),
                key);
    }

    void heard(Instant now, Map<String, Integer> members) {
        lastSeen = now;
        connected = Json.write(new Connected(members));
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

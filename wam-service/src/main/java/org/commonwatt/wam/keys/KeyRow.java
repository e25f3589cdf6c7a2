package org.commonwatt.wam.keys;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.Departure;
import org.jspecify.annotations.Nullable;

@Entity(name = "api_key")
class KeyRow {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private String hash;

    @Enumerated(EnumType.STRING)
    private Role role;

    private @Nullable String label;
    private String[] communities;
    private String @Nullable [] prosumers;
    private Instant createdAt;
    private @Nullable Instant revokedAt;

    KeyRow() {}

    KeyRow(String hash, KeySpec spec, Instant now) {
        this.hash = hash;
        role = spec.role();
        label = spec.label();
        communities = spec.scope().stream().distinct().toArray(String[]::new);
        prosumers = spec.prosumers() == null ? null : spec.prosumers().toArray(String[]::new);
        createdAt = now;
    }

    String hash() {
        return hash;
    }

    Caller caller() {
        return new Caller(id, role, List.of(communities), prosumers == null ? null : List.of(prosumers));
    }

    KeyView view() {
        return new KeyView(id, role, label, List.of(communities), caller().prosumers(), createdAt, revokedAt, null);
    }

    void revoke(Instant now) {
        revokedAt = Objects.requireNonNullElse(revokedAt, now);
    }

    /** A key must not come to life again when its member's or community's id is given to someone else. */
    void forget(Departure departure, Instant now) {
        if (departure.prosumer() == null) {
            communities = without(communities, departure.community());
        } else if (prosumers != null) {
            prosumers = without(prosumers, departure.prosumer());
        }
        if (communities.length == 0 || (prosumers != null && prosumers.length == 0)) {
            revoke(now);
        }
    }

    private static String[] without(String[] ids, String gone) {
        return Arrays.stream(ids).filter(id -> !id.equals(gone)).toArray(String[]::new);
    }
}

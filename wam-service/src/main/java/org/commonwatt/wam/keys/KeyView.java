package org.commonwatt.wam.keys;

import java.time.Instant;
import java.util.List;
import org.commonwatt.wam.access.Role;
import org.jspecify.annotations.Nullable;

/**
 * A key without its hash.
 *
 * @param key the secret itself, only in the answer that issues it
 */
public record KeyView(
        long id,
        Role role,
        @Nullable String label,
        List<String> communities,
        @Nullable List<String> prosumers,
        Instant createdAt,
        @Nullable Instant revokedAt,
        @Nullable String key) {
    KeyView revealing(String secret) {
        return new KeyView(id, role, label, communities, prosumers, createdAt, revokedAt, secret);
    }

    /** Leaves out the secret, since frameworks log what they send. */
    @Override
    public String toString() {
        return role + " key " + id;
    }
}

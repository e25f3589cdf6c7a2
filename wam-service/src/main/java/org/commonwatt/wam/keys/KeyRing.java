package org.commonwatt.wam.keys;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Callers;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.Departure;
import org.commonwatt.wire.Keys;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** The keys that are in force. */
@Service
public class KeyRing implements Callers {
    private final KeyRepository keys;
    private final Clock clock;

    /** A key in force, by its hash. */
    public record Held(String hash, Caller holder) {}

    KeyRing(KeyRepository keys, Clock clock) {
        this.keys = keys;
        this.clock = clock;
    }

    @Override
    public Optional<Caller> holding(String key) {
        return keys.findByHashAndRevokedAtIsNull(Keys.hash(key)).map(KeyRow::caller);
    }

    public List<Held> inForce(Role... roles) {
        return keys.findByRoleInAndRevokedAtIsNullOrderById(List.of(roles)).stream()
                .map(row -> new Held(row.hash(), row.caller()))
                .toList();
    }

    @EventListener
    void forget(Departure departure) {
        keys.findLiveFor(departure.community()).forEach(row -> row.forget(departure, clock.instant()));
    }
}

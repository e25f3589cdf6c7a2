package org.commonwatt.wam.clearing;

import org.commonwatt.wam.audit.SigningKeyCheck;
import org.commonwatt.wam.internal.DiskWatch;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/**
 * Ready while the database answers, takes writes and has room, and the signing key is the market's. It does no I/O, so
 * it cannot hang.
 */
@Component("replicaHealthIndicator")
class ReplicaHealth implements HealthIndicator {
    private final Leadership leadership;
    private final SigningKeyCheck key;
    private final DiskWatch disk;

    ReplicaHealth(Leadership leadership, SigningKeyCheck key, DiskWatch disk) {
        this.leadership = leadership;
        this.key = key;
        this.disk = disk;
    }

    @Override
    public Health health() {
        return (leadership.inTouch() && key.fits() && !disk.isFull() ? Health.up() : Health.down()).build();
    }
}

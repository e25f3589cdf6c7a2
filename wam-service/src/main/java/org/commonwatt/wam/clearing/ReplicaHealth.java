package org.commonwatt.wam.clearing;

import org.commonwatt.wam.audit.SigningKeyCheck;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/** Ready while the database answers and the signing key is the market's. It does no I/O, so it cannot hang. */
@Component("replicaHealthIndicator")
class ReplicaHealth implements HealthIndicator {
    private final Leadership leadership;
    private final SigningKeyCheck key;

    ReplicaHealth(Leadership leadership, SigningKeyCheck key) {
        this.leadership = leadership;
        this.key = key;
    }

    @Override
    public Health health() {
        return (leadership.inTouch() && key.fits() ? Health.up() : Health.down()).build();
    }
}

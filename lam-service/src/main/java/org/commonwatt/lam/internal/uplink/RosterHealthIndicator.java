package org.commonwatt.lam.internal.uplink;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/** A node is ready once it is approved and has its roster. It stays so while the WAM is down. */
@Component("rosterHealthIndicator")
final class RosterHealthIndicator implements HealthIndicator {
    private final WamLink wam;

    RosterHealthIndicator(WamLink wam) {
        this.wam = wam;
    }

    @Override
    public Health health() {
        return (wam.approved().isPresent() ? Health.up() : Health.outOfService()).build();
    }
}

package org.commonwatt.wam.history;

import static org.commonwatt.wam.TestClient.assertRefused;

import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.Test;

class StreamLimitsTest {
    private final StreamLimits limits = new StreamLimits();

    @Test
    void membersTogetherLeaveRoomForTheOperators() {
        IntStream.range(0, 150).forEach(k -> limits.acquire(caller(k, Role.PROSUMER)));
        assertRefused(429, () -> limits.acquire(caller(150, Role.GATEWAY)));
        IntStream.range(0, 50).forEach(k -> limits.acquire(caller(200, Role.MARKET_OPERATOR)));
        assertRefused(429, () -> limits.acquire(caller(201, Role.VIEWER)));
        limits.release(caller(7, Role.PROSUMER));
        limits.acquire(caller(150, Role.GATEWAY));
    }

    @Test
    void aViewerTakesHalfAtMost() {
        IntStream.range(0, 100).forEach(k -> limits.acquire(caller(1, Role.VIEWER)));
        assertRefused(429, () -> limits.acquire(caller(1, Role.VIEWER)));
    }

    private static Caller caller(long key, Role role) {
        return new Caller(key, role, List.of(), null);
    }
}

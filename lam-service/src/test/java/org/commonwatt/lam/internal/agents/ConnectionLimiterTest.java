package org.commonwatt.lam.internal.agents;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ConnectionLimiterTest {
    private static final long MB = 1 << 20;

    @Test
    void theLimitFollowsTheHeapTheFilesAndTls() {
        assertThat(ConnectionLimiter.maxConnections(512 * MB, 20_000, false)).isEqualTo(8874);
        assertThat(ConnectionLimiter.maxConnections(512 * MB, 20_000, true)).isEqualTo(2662);
        assertThat(ConnectionLimiter.maxConnections(8192 * MB, 20_000, false)).isEqualTo(19_488);
        assertThat(ConnectionLimiter.maxConnections(64 * MB, 20_000, false)).isEqualTo(64);
    }
}

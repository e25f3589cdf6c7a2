package org.commonwatt.lam.internal.agents;

import com.sun.management.UnixOperatingSystemMXBean;
import jakarta.servlet.ServletConnection;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.LongSupplier;
import org.apache.coyote.AbstractProtocol;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.RefusedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/**
 * Bounds a node's connections by its heap and its open files. A full node turns new agents away, and so keeps room
 * for the WAM, for probes, and for the agents that it has.
 */
@Component
public final class ConnectionLimiter {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionLimiter.class);
    private static final String SETTING = "server.tomcat.max-connections";

    private static final long BASE_BYTES = 96L << 20;

    /** Heap for one connection during a clearing, with room for the garbage collector; see docs/performance.md. */
    private static final long PLAIN_BYTES = 48 << 10;

    private static final long TLS_BYTES = 160 << 10;
    private static final int RESERVED_FILES = 512;
    private static final int MIN_CONNECTIONS = 64;
    private static final int MAX_RESERVED_CONNECTIONS = 256;

    private final Environment settings;

    /** Weak, since Tomcat does not report a closed connection but does drop its reference to this object. */
    private final Set<ServletConnection> admitted = Collections.newSetFromMap(new WeakHashMap<>());

    private LongSupplier openConnections = () -> 0;
    private int maxAgents;
    private boolean warnedFull;

    ConnectionLimiter(Environment settings) {
        this.settings = settings;
    }

    static int maxConnections(long heapBytes, long openFiles, boolean tls) {
        long byHeap = (heapBytes - BASE_BYTES) / (tls ? TLS_BYTES : PLAIN_BYTES);
        return (int)
                Math.max(MIN_CONNECTIONS, Math.min(Integer.MAX_VALUE, Math.min(byHeap, openFiles - RESERVED_FILES)));
    }

    public synchronized void limit(AbstractProtocol<?> server, boolean tls) {
        long heapBytes = Runtime.getRuntime().maxMemory();
        long openFiles = ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getMaxFileDescriptorCount()
                : 0;
        int max = settings.getProperty(
                SETTING, Integer.class, maxConnections(heapBytes, openFiles > 0 ? openFiles : Long.MAX_VALUE, tls));
        if (max < 2) {
            throw new BadInputException(SETTING, "must be 2 or more; leave it out to have it follow the heap");
        }
        server.setMaxConnections(max);
        // Tomcat's count includes the place that its acceptor has taken for the next connection.
        openConnections = () -> server.getConnectionCount() - 1;
        maxAgents = max - Math.min(MAX_RESERVED_CONNECTIONS, max / 4);
    }

    /** Logged once the node is up, so that a failed start logs only its cause. */
    @EventListener(ApplicationReadyEvent.class)
    synchronized void logCapacity() {
        LOG.info(
                "Room for {} agents, with a heap of {} MB",
                maxAgents,
                Runtime.getRuntime().maxMemory() >> 20);
    }

    /** A connection that has polled before stays admitted, so that new agents never displace a bidder. */
    synchronized void admit(ServletConnection connection) {
        if (admitted.contains(connection)) {
            return;
        }
        if (openConnections.getAsLong() > maxAgents) {
            if (!warnedFull) {
                warnedFull = true;
                LOG.warn(
                        "Full at {} connections, and turning agents away. Raise -Xmx and ulimit -n, or add a node",
                        maxAgents);
            }
            // Tomcat closes the connection after a 503.
            throw new RefusedException(503, "node-full", "This node has no room for another connection. Try later.");
        }
        admitted.add(connection);
    }
}

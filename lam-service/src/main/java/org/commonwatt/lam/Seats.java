package org.commonwatt.lam;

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
final class Seats {
    private static final Logger LOG = LoggerFactory.getLogger(Seats.class);
    private static final String SETTING = "server.tomcat.max-connections";

    private static final long BASE_BYTES = 96L << 20;

    /** What a home holds during a clearing, and room for the collector; see docs/performance.md. */
    private static final long PLAIN_BYTES = 48 << 10;

    private static final long TLS_BYTES = 160 << 10;
    private static final int OTHER_FILES = 512;
    private static final int FEWEST_CONNECTIONS = 64;
    private static final int MOST_KEPT_FREE = 256;

    private final Environment settings;

    /** Tomcat does not tell when a connection closes, but it lets go of this object. */
    private final Set<ServletConnection> seated = Collections.newSetFromMap(new WeakHashMap<>());

    private LongSupplier open = () -> 0;
    private int seats;
    private boolean toldFull;

    Seats(Environment settings) {
        this.settings = settings;
    }

    static int mostConnections(long heapBytes, long openFiles, boolean tls) {
        long byHeap = (heapBytes - BASE_BYTES) / (tls ? TLS_BYTES : PLAIN_BYTES);
        return (int)
                Math.max(FEWEST_CONNECTIONS, Math.min(Integer.MAX_VALUE, Math.min(byHeap, openFiles - OTHER_FILES)));
    }

    synchronized void limit(AbstractProtocol<?> server, boolean tls) {
        long heapBytes = Runtime.getRuntime().maxMemory();
        long openFiles = ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getMaxFileDescriptorCount()
                : 0;
        int most = settings.getProperty(
                SETTING, Integer.class, mostConnections(heapBytes, openFiles > 0 ? openFiles : Long.MAX_VALUE, tls));
        if (most < 2) {
            throw new BadInputException(SETTING, "must be 2 or more; leave it out to have it follow the heap");
        }
        server.setMaxConnections(most);
        // Tomcat's count includes the place that its acceptor has taken for the next connection.
        open = () -> server.getConnectionCount() - 1;
        seats = most - Math.min(MOST_KEPT_FREE, most / 4);
    }

    /** Only once the node is up, so that a start that fails says nothing but why. */
    @EventListener(ApplicationReadyEvent.class)
    synchronized void tellRoom() {
        LOG.info(
                "Room for {} agents, with a heap of {} MB",
                seats,
                Runtime.getRuntime().maxMemory() >> 20);
    }

    /** A connection that has polled before keeps its seat, so that newcomers never push a bidder out. */
    synchronized void take(ServletConnection connection) {
        if (seated.contains(connection)) {
            return;
        }
        if (open.getAsLong() > seats) {
            if (!toldFull) {
                toldFull = true;
                LOG.warn(
                        "Full at {} connections, and turning agents away. Raise -Xmx and ulimit -n, or add a node",
                        seats);
            }
            // Tomcat closes the connection after a 503.
            throw new RefusedException(503, "node-full", "This node has no room for another connection. Try later.");
        }
        seated.add(connection);
    }
}

package org.commonwatt.wam.clearing;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import org.commonwatt.wam.audit.SigningKeyCheck;
import org.commonwatt.wam.internal.LeaderStatus;
import org.commonwatt.wam.internal.StoreConnections;
import org.commonwatt.wam.nodes.Leader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Elects the one replica that clears, by a PostgreSQL advisory lock on a connection of its own. The lock goes when the
 * process dies. If the process only freezes, its pings stop, and the server ends the idle session. A leader that wakes
 * from that is stopped by the database's fence on attempts, and by {@link #require}.
 *
 * <p>A standby grants advisory locks too, so each ping also asks whether its server takes writes.
 */
@Component
class Leadership implements Leader, LeaderStatus {
    private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);
    private static final long LOCK = 0x436f6d6d_00000002L;

    /** Shorter than the five idle seconds after which the server gives the lock to another. */
    private static final long LEASE_NANOS = TimeUnit.SECONDS.toNanos(4);

    private static final int PING_TIMEOUT_MILLIS = 3000;

    /** Time for every other replica to ping twice. */
    private static final long STAND_ASIDE_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final HikariDataSource pool;
    private final StoreConnections connections;
    private final JdbcClient jdbc;
    private final SigningKeyCheck key;
    private @Nullable Connection connection;
    private boolean readOnly;
    private long asideUntilNanos = System.nanoTime();
    private volatile boolean leads;
    private volatile int sessionPid;
    private volatile long leaseEndNanos = System.nanoTime();

    Leadership(HikariDataSource pool, StoreConnections connections, JdbcClient jdbc, SigningKeyCheck key) {
        this.pool = pool;
        this.connections = connections;
        this.jdbc = jdbc;
        this.key = key;
    }

    @Override
    public boolean leads() {
        return leads && inTouch();
    }

    /** Whether a database that takes writes has answered lately. */
    boolean inTouch() {
        return System.nanoTime() - leaseEndNanos < 0;
    }

    @Override
    public void require() {
        if (!jdbc.sql(
                        "select exists (select from pg_locks where locktype = 'advisory' and granted and pid = ? and (classid::bigint << 32 | objid::bigint) = ?)")
                .params(sessionPid, LOCK)
                .query(Boolean.class)
                .single()) {
            throw new LeadershipLostException();
        }
    }

    /** To be called every second. */
    synchronized void ping() {
        if (!key.fits()) {
            resign();
            return;
        }
        try {
            renew();
        } catch (SQLException e) {
            if (leads) {
                LOG.warn("This replica no longer leads: {}", e.getMessage());
            }
            boolean silent = connection != null && e.getCause() instanceof SocketTimeoutException;
            resign();
            if (silent) {
                connections.abortAll();
                pool.getHikariPoolMXBean().softEvictConnections();
            }
        } catch (RuntimeException | Error e) {
            resign();
            throw e;
        }
    }

    private void renew() throws SQLException {
        long startNanos = System.nanoTime();
        if (connection == null) {
            connection = pool.getConnection();
            connection.setNetworkTimeout(Runnable::run, PING_TIMEOUT_MILLIS);
            holds("select set_config('idle_session_timeout', '5s', false) is not null");
            sessionPid = ask("select pg_backend_pid()", Integer.class);
        }
        boolean wasReadOnly = readOnly;
        readOnly = holds("select pg_is_in_recovery() or current_setting('transaction_read_only')::boolean");
        if (readOnly) {
            if (!wasReadOnly) {
                LOG.warn("The database is a standby, or is set to read only. This replica looks for the primary");
            }
            resign();
            pool.getHikariPoolMXBean().softEvictConnections();
            return;
        }
        if (!leads && startNanos - asideUntilNanos >= 0 && holds("select pg_try_advisory_lock(" + LOCK + ")")) {
            leads = true;
            LOG.info("This replica now leads");
        }
        leaseEndNanos = startNanos + LEASE_NANOS;
    }

    /** Gives the lock up for long enough that another replica can take it. If none does, this one leads again. */
    synchronized void standAside() {
        asideUntilNanos = System.nanoTime() + STAND_ASIDE_NANOS;
        resign();
    }

    private boolean holds(String query) throws SQLException {
        return ask(query, Boolean.class);
    }

    private <T> T ask(String query, Class<T> type) throws SQLException {
        try (java.sql.Statement statement = requireNonNull(connection).createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getObject(1, type);
        }
    }

    /** The connection is closed for good: back in the pool it would keep the lock. */
    synchronized void resign() {
        leads = false;
        leaseEndNanos = System.nanoTime();
        sessionPid = 0;
        if (connection != null) {
            pool.evictConnection(connection);
            connection = null;
        }
    }
}

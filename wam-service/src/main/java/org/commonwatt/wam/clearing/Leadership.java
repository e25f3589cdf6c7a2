package org.commonwatt.wam.clearing;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Elects the one replica that clears, by a PostgreSQL advisory lock on a connection of its own. The lock goes when the
 * process dies. If the process only freezes, its pings stop, and the server ends the idle session. A leader that wakes
 * from that is stopped by the database's fence on attempts, not by this class.
 */
@Component
class Leadership {
    private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);
    private static final long LOCK = 0x436f6d6d_00000002L;

    private final com.zaxxer.hikari.HikariDataSource pool;
    private @Nullable Connection connection;
    private volatile boolean leads;

    Leadership(com.zaxxer.hikari.HikariDataSource pool) {
        this.pool = pool;
    }

    boolean leads() {
        return leads;
    }

    /** To be called every second. */
    synchronized void ping() {
        try {
            if (connection == null) {
                connection = pool.getConnection();
                holds("select set_config('idle_session_timeout', '5s', false) is not null");
            }
            boolean before = leads;
            leads = holds(before ? "select true" : "select pg_try_advisory_lock(" + LOCK + ")");
            if (leads && !before) {
                LOG.info("This replica now leads");
            }
        } catch (SQLException e) {
            if (leads) {
                LOG.warn("This replica no longer leads: {}", e.getMessage());
            }
            resign();
        }
    }

    private boolean holds(String query) throws SQLException {
        try (java.sql.Statement statement = requireNonNull(connection).createStatement();
                ResultSet row = statement.executeQuery(query)) {
            return row.next() && row.getBoolean(1);
        }
    }

    /** The connection is closed for good: back in the pool it would keep the lock. */
    synchronized void resign() {
        leads = false;
        if (connection != null) {
            pool.evictConnection(connection);
            connection = null;
        }
    }
}

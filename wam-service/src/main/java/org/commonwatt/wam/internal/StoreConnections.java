package org.commonwatt.wam.internal;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import com.zaxxer.hikari.util.DriverDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.stereotype.Component;

/** Stands between the pool and the driver, to see every connection that is opened and every failure on one. */
@Component
public final class StoreConnections implements BeanPostProcessor {
    private static final String DISK_FULL = "53100";
    private static final String READ_ONLY = "25006";

    private final Set<Connection> opened = Collections.newSetFromMap(new WeakHashMap<>());
    private final AtomicLong diskFullFailures = new AtomicLong();

    StoreConnections() {}

    /** Whether the database failed a write for lack of space. */
    public static boolean isDiskFull(Throwable failure) {
        return hasState(failure, DISK_FULL);
    }

    /** Whether a write reached a standby, or a server that is set to read only. */
    public static boolean isReadOnly(Throwable failure) {
        return hasState(failure, READ_ONLY);
    }

    private static boolean hasState(Throwable failure, String state) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .anyMatch(cause -> cause instanceof SQLException sql && state.equals(sql.getSQLState()));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof HikariDataSource pool) {
            pool.setDataSource(new Tracked(pool));
            pool.setExceptionOverride(new SQLExceptionOverride() {
                @java.lang.Override
                public SQLExceptionOverride.Override adjudicate(SQLException failure) {
                    if (isDiskFull(failure)) {
                        diskFullFailures.incrementAndGet();
                    }
                    if (isReadOnly(failure)) {
                        // New connections may lead to the new primary. This one lasts until it has rolled back.
                        pool.getHikariPoolMXBean().softEvictConnections();
                    }
                    return SQLExceptionOverride.Override.CONTINUE_EVICT;
                }
            });
        }
        return bean;
    }

    /** Breaks every connection, those in use too. Their threads would wait a minute for a server that has gone silent. */
    public void abortAll() {
        List<Connection> all;
        synchronized (opened) {
            all = List.copyOf(opened);
            opened.clear();
        }
        for (Connection connection : all) {
            try {
                connection.abort(Runnable::run);
            } catch (SQLException e) {
                LoggerFactory.getLogger(StoreConnections.class).debug("A connection was not aborted", e);
            }
        }
    }

    long diskFullFailures() {
        return diskFullFailures.get();
    }

    private final class Tracked extends org.springframework.jdbc.datasource.DelegatingDataSource {
        Tracked(HikariDataSource pool) {
            super(new DriverDataSource(
                    pool.getJdbcUrl(),
                    pool.getDriverClassName(),
                    pool.getDataSourceProperties(),
                    pool.getUsername(),
                    pool.getPassword()));
        }

        @Override
        public Connection getConnection() throws SQLException {
            return track(super.getConnection());
        }

        @Override
        public Connection getConnection(String user, String password) throws SQLException {
            return track(super.getConnection(user, password));
        }

        private Connection track(Connection connection) {
            synchronized (opened) {
                opened.add(connection);
            }
            return connection;
        }
    }
}

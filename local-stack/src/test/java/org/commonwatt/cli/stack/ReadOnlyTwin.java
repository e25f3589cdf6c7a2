package org.commonwatt.cli.stack;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** A second server with an empty database of the same name and login. It takes no writes, as a standby takes none. */
public final class ReadOnlyTwin implements AutoCloseable {
    private final TestDatabase primary;
    private final EmbeddedPostgres server;

    public ReadOnlyTwin(TestDatabase primary, Path directory) throws SQLException {
        this.primary = primary;
        server = EmbeddedPostgres.start(directory);
        String name = primary.jdbcUrl().replaceFirst(".*/", "");
        try (Connection admin = DriverManager.getConnection(server.jdbcUrl(), server.user(), server.password());
                var sql = admin.createStatement()) {
            sql.execute("create database " + name);
            sql.execute("alter database " + name + " set default_transaction_read_only = on");
            sql.execute((primary.user().equals(server.user()) ? "alter" : "create") + " role " + primary.user()
                    + " superuser login password '" + primary.password() + "'");
        } catch (SQLException e) {
            server.close();
            throw e;
        }
    }

    /** The database at an address that leads only here. */
    public TestDatabase alone() {
        return at("//" + Ports.LOOPBACK + ":" + server.port() + "/");
    }

    /** The database at an address that lists this server before the primary, as after a switchover. */
    public TestDatabase listedFirst() {
        return at("//" + Ports.LOOPBACK + ":" + server.port() + ",$1/");
    }

    private TestDatabase at(String hosts) {
        return new TestDatabase(
                primary.jdbcUrl().replaceFirst("//([^/]*)/", hosts), primary.user(), primary.password());
    }

    @Override
    public void close() {
        server.close();
    }
}

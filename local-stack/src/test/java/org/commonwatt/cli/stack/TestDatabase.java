package org.commonwatt.cli.stack;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.testcontainers.postgresql.PostgreSQLContainer;

/**
 * An empty database on a real PostgreSQL server that the tests of one JVM share. The server is embedded, or a container
 * with {@code -Dcommonwatt.test.database=testcontainers}. The user is a superuser.
 */
public record TestDatabase(String jdbcUrl, String user, String password) {
    private static final String SWITCH = "commonwatt.test.database";

    private static TestDatabase server;
    private static int created;

    public static synchronized TestDatabase create() {
        if (server == null) {
            String kind = System.getProperty(SWITCH, "embedded");
            server = switch (kind) {
                case "embedded" -> embedded();
                case "testcontainers" -> container();
                default -> throw new IllegalArgumentException(SWITCH + " is embedded or testcontainers, not " + kind);
            };
        }
        String name = "test_" + ++created;
        try (Connection connection = server.connect();
                var statement = connection.createStatement()) {
            statement.execute("create database " + name);
        } catch (SQLException e) {
            throw new IllegalStateException("Cannot create a test database", e);
        }
        return new TestDatabase(server.jdbcUrl.replaceFirst("[^/]*$", name), server.user, server.password);
    }

    public Connection connect() throws SQLException {
        return DriverManager.getConnection(jdbcUrl, user, password);
    }

    /** For a Spring application in this JVM. */
    public Map<String, String> properties() {
        return Map.of(
                "spring.datasource.url", jdbcUrl,
                "spring.datasource.username", user,
                "spring.datasource.password", password);
    }

    /** For a Spring application in another process. */
    public Map<String, String> environment() {
        return Map.of(
                "SPRING_DATASOURCE_URL", jdbcUrl,
                "SPRING_DATASOURCE_USERNAME", user,
                "SPRING_DATASOURCE_PASSWORD", password);
    }

    private static TestDatabase embedded() {
        try {
            Path directory = Files.createTempDirectory("commonwatt-test-database");
            EmbeddedPostgres postgres = EmbeddedPostgres.start(directory);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(postgres, directory)));
            return new TestDatabase(postgres.jdbcUrl(), postgres.user(), postgres.password());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void discard(EmbeddedPostgres postgres, Path directory) {
        postgres.close();
        try {
            Disk.deleteTree(directory);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Testcontainers removes the container when this JVM ends. */
    private static TestDatabase container() {
        var container = new PostgreSQLContainer("postgres:" + PostgresBinaries.VERSION);
        container.start();
        return new TestDatabase(container.getJdbcUrl(), container.getUsername(), container.getPassword());
    }
}

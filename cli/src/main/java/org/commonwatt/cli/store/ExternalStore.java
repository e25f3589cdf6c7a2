package org.commonwatt.cli.store;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.net.URL;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;
import org.slf4j.LoggerFactory;

/** A database as its owner reaches it, and the role that the WAM runs under. */
record ExternalStore(PGSimpleDataSource owner, String runtimeRole) {
    static final String URL = "SPRING_DATASOURCE_URL";
    private static final String ROLE = "SPRING_DATASOURCE_USERNAME";

    static ExternalStore of(Map<String, String> variables) {
        String url = variables.getOrDefault(URL, "");
        String role = variables.getOrDefault(ROLE, "");
        List<Fault> faults = new ArrayList<>();
        if (url.replaceFirst("\\?.*", "").contains("@") || Driver.parseURL(url, null) == null) {
            faults.add(new Fault(URL, "must look like jdbc:postgresql://HOST:5432/DATABASE"));
        }
        if (role.isEmpty()) {
            faults.add(new Fault(ROLE, "is missing; name the role that the WAM runs under"));
        }
        BadInputException.throwIfAny(faults);
        String ownerRole = variables.getOrDefault("SPRING_FLYWAY_USER", "");
        var owner = new PGSimpleDataSource();
        // Of several servers, the first may be a standby. The address may still say otherwise.
        owner.setTargetServerType("preferPrimary");
        owner.setUrl(url);
        owner.setLoginTimeout(15);
        owner.setUser(ownerRole.isEmpty() ? role : ownerRole);
        owner.setPassword(variables.get(ownerRole.isEmpty() ? "SPRING_DATASOURCE_PASSWORD" : "SPRING_FLYWAY_PASSWORD"));
        return new ExternalStore(owner, role);
    }

    Connection connect() {
        try {
            return owner.getConnection();
        } catch (SQLException e) {
            // A refused login or an unknown database: a retry will not fix these.
            if (String.valueOf(e.getSQLState()).matches("28...|3D000|08004|42501")) {
                throw new BadInputException("The database in " + URL, String.valueOf(e.getMessage()));
            }
            throw new StackException("Cannot reach the database in " + URL + ": " + e.getMessage());
        }
    }

    /** Copies a market into this empty database, and brings its tables up to date. Returns the number of rows. */
    long fill(TableCopy.Source source) throws SQLException, IOException {
        long rows;
        try (Connection target = connect()) {
            migrate(Integer.toString(source.version()));
            rows = TableCopy.copy(source, target);
        }
        migrate("latest");
        return rows;
    }

    /** After a move that lost nothing, keeps the WAM from taking this database for a restored one. */
    void forgetPlace() throws SQLException {
        try (Connection database = connect()) {
            Sql.execute(database, "delete from store_identity");
        }
    }

    /** Migrates up to a version, or to {@code latest}. The locations and the placeholder are those of wam.properties. */
    void migrate(String version) {
        // Without Spring, the log would go to stdout in full.
        ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
        try {
            requireWritesAndRuntimeRole();
            Flyway.configure()
                    .dataSource(owner)
                    .locations("classpath:db/migration", "classpath:db/grants")
                    .placeholders(Map.of("runtime", runtimeRole))
                    .target(version)
                    .load()
                    .migrate();
        } catch (FlywayException | SQLException e) {
            if (String.valueOf(e.getMessage()).contains("No migration with a target version")) {
                throw new BadInputException("The market", "was stored by a newer release; use that one");
            }
            throw new StackException("Cannot migrate as " + owner.getUser() + ": " + e.getMessage());
        }
    }

    private void requireWritesAndRuntimeRole() throws SQLException {
        try (Connection connection = connect();
                var query = connection.prepareStatement("select from pg_roles where rolname = ?")) {
            if (Sql.column(connection, "show transaction_read_only").contains("on")) {
                throw new BadInputException(URL, "leads only to a standby, or to a server that is set to read only");
            }
            query.setString(1, runtimeRole);
            try (var found = query.executeQuery()) {
                if (!found.next()) {
                    throw new BadInputException(ROLE, "the database has no role " + runtimeRole);
                }
            }
        }
    }
}

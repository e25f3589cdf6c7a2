package org.commonwatt.cli.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.copy.CopyOut;

/** Streams every table into another database. COPY's text needs no client tools, and an older server reads it too. */
final class TableCopy {
    // In the order of their creation, which puts each after those that it refers to.
    private static final String TABLES = """
            select oid::regclass::text from pg_class
            where relnamespace = current_schema::regnamespace and relkind = 'r' and relname <> 'flyway_schema_history'
            order by pg_class.oid""";
    private static final String SEQUENCES = """
            select format('select setval(%L, %s)', quote_ident(sequencename), last_value) from pg_sequences
            where schemaname = current_schema and last_value is not null""";

    private TableCopy() {}

    static String version(Connection database) throws SQLException {
        return column(database, "select coalesce(max(version::int), 0) from flyway_schema_history where success")
                .get(0);
    }

    /** Commits only when all is there, and returns the number of rows. */
    static long copy(Connection source, Connection target) throws SQLException {
        if (!version(source).equals(version(target))) {
            throw new BadInputException(
                    ExternalStore.URL,
                    "has newer tables than the data folder; start this version's WAM on the folder once");
        }
        List<String> tables = column(source, TABLES);
        target.setAutoCommit(false);
        execute(target, "set constraints all immediate");
        for (String table : tables) {
            // The fencing triggers would refuse the rounds of earlier attempts. This also keeps other writers out.
            execute(target, "alter table " + table + " disable trigger user");
            // A migration makes the market's one row.
            if (!table.equals("market")
                    && !column(target, "select 1 from " + table + " limit 1").isEmpty()) {
                throw new BadInputException(
                        ExternalStore.URL, "holds a market already (" + table + " has rows); name an empty database");
            }
        }
        execute(target, "delete from market");
        long rows = 0;
        for (String table : tables) {
            rows += stream(table, source, target);
            execute(target, "alter table " + table + " enable trigger user");
            execute(target, "analyze " + table);
        }
        for (String setValue : column(source, SEQUENCES)) {
            execute(target, setValue);
        }
        target.commit();
        return rows;
    }

    private static long stream(String table, Connection source, Connection target) throws SQLException {
        CopyOut out = source.unwrap(PGConnection.class).getCopyAPI().copyOut("copy " + table + " to stdout");
        CopyIn in = target.unwrap(PGConnection.class).getCopyAPI().copyIn("copy " + table + " from stdin");
        for (byte[] row = out.readFromCopy(); row != null; row = out.readFromCopy()) {
            in.writeToCopy(row, 0, row.length);
        }
        return in.endCopy();
    }

    private static void execute(Connection database, String sql) throws SQLException {
        try (var statement = database.createStatement()) {
            statement.execute(sql);
        }
    }

    private static List<String> column(Connection database, String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (var statement = database.createStatement();
                var rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }
}

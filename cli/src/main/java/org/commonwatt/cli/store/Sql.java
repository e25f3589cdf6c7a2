package org.commonwatt.cli.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Small queries on a plain connection. */
final class Sql {
    private Sql() {}

    /** The number of the last migration. */
    static int version(Connection database) throws SQLException {
        return Integer.parseInt(
                column(database, "select coalesce(max(version::int), 0) from flyway_schema_history where success")
                        .get(0));
    }

    /** The market's tables by name, quoted where SQL needs that. */
    static List<String> tables(Connection database) throws SQLException {
        return column(database, """
                select oid::regclass::text from pg_class
                where relnamespace = current_schema::regnamespace and relkind = 'r' and relname <> 'flyway_schema_history'
                order by relname""");
    }

    static void execute(Connection database, String sql) throws SQLException {
        try (var statement = database.createStatement()) {
            statement.execute(sql);
        }
    }

    static List<String> column(Connection database, String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (var statement = database.createStatement();
                var rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }

    /** The second column by the first, in the order of the rows. */
    static Map<String, String> pairs(Connection database, String sql) throws SQLException {
        Map<String, String> values = new LinkedHashMap<>();
        try (var statement = database.createStatement();
                var rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.put(rows.getString(1), rows.getString(2));
            }
        }
        return values;
    }
}

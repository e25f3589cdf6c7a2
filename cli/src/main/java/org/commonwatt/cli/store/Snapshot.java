package org.commonwatt.cli.store;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.market.BadInputException;
import org.postgresql.PGConnection;

/** A database as it stood at one moment, read in one transaction that holds up no writer. */
record Snapshot(Connection database, int version, List<String> tables, Map<String, Long> sequences)
        implements TableCopy.Source {
    /** The snapshot lasts as long as the connection. */
    static Snapshot of(Connection database) throws SQLException {
        database.setAutoCommit(false);
        Sql.execute(database, "set transaction isolation level repeatable read, read only");
        List<String> tables = Sql.tables(database);
        if (!tables.contains("market")) {
            throw new BadInputException("The database", "holds no market");
        }
        if (!Sql.column(database, """
                select relname from pg_class
                where relnamespace = current_schema::regnamespace and relkind in ('r', 'S')
                and not has_table_privilege(oid, 'select')""").isEmpty()) {
            throw new BadInputException(
                    "The role " + database.getMetaData().getUserName(),
                    "may not read the whole market; name the tables' owner in SPRING_FLYWAY_USER and SPRING_FLYWAY_PASSWORD");
        }
        Map<String, Long> sequences = new TreeMap<>();
        // Unlike pg_sequences, a query of the sequence itself fails for a role that may not read it.
        for (Map.Entry<String, String> query : Sql.pairs(database, """
                select sequencename, format('select last_value from %I where is_called', sequencename)
                from pg_sequences where schemaname = current_schema""").entrySet()) {
            Sql.column(database, query.getValue()).forEach(last -> sequences.put(query.getKey(), Long.parseLong(last)));
        }
        return new Snapshot(database, Sql.version(database), tables, sequences);
    }

    @Override
    public void write(String table, OutputStream out) throws SQLException, IOException {
        database.unwrap(PGConnection.class).getCopyAPI().copyOut("copy " + table + " to stdout", out);
    }

    /** False for a copy that no WAM has run on yet, and so has not been recorded as a restore. */
    boolean isInItsRecordedPlace() throws SQLException {
        return tables.contains("store_identity") && !Sql.column(database, """
                        select 1 from store_identity was, current_store_identity() here
                        where (was.origin, was.timeline, was.files) = (here.origin, here.timeline, here.files)""").isEmpty();
    }

    /** The newest clearing that has its outcome; 0 for none. */
    long lastClearing() throws SQLException {
        return Long.parseLong(Sql.column(database, "select coalesce(max(clearing_id), 0) from outcome")
                .get(0));
    }
}

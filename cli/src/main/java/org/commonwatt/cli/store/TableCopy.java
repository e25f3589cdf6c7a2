package org.commonwatt.cli.store;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.postgresql.PGConnection;

/** Streams every table into an empty database. COPY's text needs no client tools, and any version of the server reads it. */
final class TableCopy {
    private static final String FOREIGN_KEYS = """
            select format('alter table %s drop constraint %I', conrelid::regclass, conname),
                   format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
            from pg_constraint where contype = 'f' and connamespace = current_schema::regnamespace order by oid""";

    /** A market's rows at one moment: a database or a backup. */
    interface Source {
        /** The number of the last migration. */
        int version();

        List<String> tables();

        /** By sequence, the last value that it gave. */
        Map<String, Long> sequences();

        /** Writes a table's rows in COPY's text format. */
        void write(String table, OutputStream out) throws SQLException, IOException;
    }

    private TableCopy() {}

    /** Commits only when all is there, and returns the number of rows. */
    static long copy(Source source, Connection target) throws SQLException, IOException {
        List<String> tables = Sql.tables(target);
        target.setAutoCommit(false);
        for (String table : tables) {
            // The fencing triggers would refuse the rounds of earlier attempts. This also keeps other writers out.
            Sql.execute(target, "alter table " + table + " disable trigger user");
            // A migration makes the market's one row.
            if (!table.equals("market")
                    && !Sql.column(target, "select 1 from " + table + " limit 1")
                            .isEmpty()) {
                throw new BadInputException(
                        ExternalStore.URL, "holds a market already (" + table + " has rows); name an empty database");
            }
        }
        if (source.version() != Sql.version(target)) {
            throw new BadInputException(
                    ExternalStore.URL,
                    "has newer tables than those to be copied; name an empty database, and do not run `store migrate` on it");
        }
        if (!tables.equals(source.tables())) {
            throw new BadInputException(
                    ExternalStore.URL, "has the tables " + tables + ", but those to be copied are " + source.tables());
        }
        // No order of the tables need satisfy their foreign keys, so those are made anew, which checks every row.
        Map<String, String> dropAndAdd = Sql.pairs(target, FOREIGN_KEYS);
        for (String drop : dropAndAdd.keySet()) {
            Sql.execute(target, drop);
        }
        Sql.execute(target, "set constraints all immediate");
        Sql.execute(target, "delete from market");
        long rows = 0;
        for (String table : tables) {
            var in = new org.postgresql.copy.PGCopyOutputStream(
                    target.unwrap(PGConnection.class), "copy " + table + " from stdin");
            source.write(table, in);
            rows += in.endCopy();
            Sql.execute(target, "alter table " + table + " enable trigger user");
            Sql.execute(target, "analyze " + table);
        }
        for (String add : dropAndAdd.values()) {
            Sql.execute(target, add);
        }
        setSequences(source.sequences(), target);
        target.commit();
        return rows;
    }

    private static void setSequences(Map<String, Long> values, Connection target) throws SQLException {
        try (var set = target.prepareStatement("select setval(quote_ident(?), ?)")) {
            for (Map.Entry<String, Long> sequence : values.entrySet()) {
                set.setString(1, sequence.getKey());
                set.setLong(2, sequence.getValue());
                set.execute();
            }
        }
    }
}

package org.commonwatt.wam.internal;

import java.util.Optional;
import org.commonwatt.audit.Entries;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Finds a clearing's audit records by their type, so that no reader depends on where they stand in the log. */
@Component
public class RecordIndex {
    private final JdbcClient jdbc;

    RecordIndex(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The sequence number of a clearing's latest record of this type, if it has one. */
    public Optional<Long> find(long clearing, Entries.Type type) {
        // With max(seq), PostgreSQL may choose to walk the whole log backwards instead of using the clearing's index.
        return jdbc
                .sql("select seq from audit_record where clearing_id = ? and type = ?")
                .params(clearing, type.toString())
                .query((row, n) -> row.getLong(1))
                .list()
                .stream()
                .max(Long::compare);
    }

    /** As {@link #find}, for a record that must exist. */
    public long require(long clearing, Entries.Type type) {
        return find(clearing, type)
                .orElseThrow(() -> new IllegalStateException(
                        "The audit log has no '" + type + "' record for clearing " + clearing));
    }
}

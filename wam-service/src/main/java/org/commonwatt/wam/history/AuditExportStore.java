package org.commonwatt.wam.history;

import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads stretches of the audit log exactly as they are stored. */
@Component
class AuditExportStore {
    private final JdbcClient jdbc;

    /** Sequence numbers, both included. */
    record Range(long first, long last) {}

    /** A record's text, and the hash of that text. */
    record Row(String hash, String text) {}

    AuditExportStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    Optional<Range> all() {
        return range(jdbc.sql("select min(seq), max(seq) from audit_record"));
    }

    /** Empty unless the clearing is finished. */
    Optional<Range> ofClearing(long id) {
        return range(jdbc.sql(
                        "select min(seq), max(seq) from audit_record join outcome using (clearing_id) where clearing_id = ?")
                .param(id));
    }

    /** From the first to the last record of the period's finished clearings. */
    Optional<Range> ofPeriod(Period period) {
        return range(period.bind(jdbc.sql(
                "select min(seq), max(seq) from clearing c join outcome on clearing_id = c.id join audit_record using (clearing_id) where "
                        + Period.SQL)));
    }

    List<Row> read(long first, long last) {
        return jdbc.sql("select hash, record from audit_record where seq between ? and ? order by seq")
                .params(first, last)
                .query((row, n) -> new Row(row.getString(1), row.getString(2)))
                .list();
    }

    private static Optional<Range> range(JdbcClient.StatementSpec query) {
        Range range = query.query((row, n) -> new Range(row.getLong(1), row.getLong(2)))
                .single();
        return range.last() == 0 ? Optional.empty() : Optional.of(range);
    }
}

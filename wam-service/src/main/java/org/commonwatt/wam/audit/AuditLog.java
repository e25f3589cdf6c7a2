package org.commonwatt.wam.audit;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.Sha256;
import org.commonwatt.audit.internal.LogFormat;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Appends to the hash chain. Its lock also puts all of the WAM's writers, on every replica, in one order. */
@Component
public class AuditLog {
    private static final long LOCK = 0x436f6d6d_00000001L;

    private final JdbcClient jdbc;
    private final Clock clock;

    /** A record's place in the chain. */
    public record Link(long seq, String hash) {}

    AuditLog(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Waits for every other writer, and keeps them out until this transaction ends. */
    @Transactional(propagation = Propagation.MANDATORY)
    public void lock() {
        jdbc.sql("select pg_advisory_xact_lock(?)").param(LOCK).query().listOfRows();
    }

    @Transactional(propagation = Propagation.MANDATORY)
    public Link append(Entries.Type type, @Nullable Long clearing, Object body) {
        lock();
        Link head = head();
        Instant now = clock.instant();
        String text = LogFormat.write(new AuditRecord<>(head.seq() + 1, head.hash(), now, type, clearing, body));
        Link link = new Link(head.seq() + 1, Sha256.hex(text));
        jdbc.sql("insert into audit_record (seq, at, type, clearing_id, hash, record) values (?, ?, ?, ?, ?, ?)")
                .params(Arrays.asList(
                        link.seq(), now.atOffset(ZoneOffset.UTC), type.toString(), clearing, link.hash(), text))
                .update();
        return link;
    }

    Link head() {
        return jdbc.sql("select seq, hash from audit_record order by seq desc limit 1")
                .query((row, n) -> new Link(row.getLong(1), row.getString(2)))
                .optional()
                .orElse(new Link(0, AuditRecord.GENESIS));
    }

    /** The body of one record. */
    public <T> T body(long seq, Class<T> type) {
        return LogFormat.body(
                jdbc.sql("select record from audit_record where seq = ?")
                        .param(seq)
                        .query(String.class)
                        .single(),
                type);
    }
}

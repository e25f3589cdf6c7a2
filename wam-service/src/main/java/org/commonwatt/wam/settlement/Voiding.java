package org.commonwatt.wam.settlement;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.commonwatt.audit.Entries;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Takes clearings back, all or none: the record says so, the ledger reverses them, and their time is free again. */
@Service
@Transactional
class Voiding {
    private final JdbcClient jdbc;
    private final LedgerStore ledger;
    private final AwardBooking booking;
    private final AuditLog log;

    /** The clearings that one request has voided. Those that were void already are not among them. */
    record Voided(List<Long> clearings, String reason) {}

    private record Found(
            IntervalStore.Clearing clearing, @Nullable String status, boolean isVoid) {}

    Voiding(JdbcClient jdbc, LedgerStore ledger, AwardBooking booking, AuditLog log) {
        this.jdbc = jdbc;
        this.ledger = ledger;
        this.booking = booking;
        this.log = log;
    }

    Voided one(Caller by, long id, String reason) {
        ledger.lock();
        List<Found> found =
                select("c.id = :id").param("id", id).query(Voiding::read).list();
        if (found.isEmpty()) {
            throw RefusedException.notFound("clearing " + id);
        }
        return takeBack(by, found, reason);
    }

    Voided within(Caller by, Period period, boolean onlyRehearsals, String reason) {
        ledger.lock();
        return takeBack(
                by,
                period.bind(select(Period.SQL + (onlyRehearsals ? " and rehearsal" : "")))
                        .query(Voiding::read)
                        .list(),
                reason);
    }

    private Voided takeBack(Caller by, List<Found> found, String reason) {
        List<Found> inForce = found.stream().filter(one -> !one.isVoid()).toList();
        for (Found one : inForce) {
            if (one.status() == null) {
                throw new RefusedException(
                        409,
                        "still-running",
                        "Clearing " + one.clearing().id() + " is still running. Wait for its outcome.");
            }
        }
        inForce.stream().filter(one -> "cleared".equals(one.status())).forEach(one -> booking.takeBack(one.clearing()));
        Voided voided =
                new Voided(inForce.stream().map(one -> one.clearing().id()).toList(), reason);
        if (!inForce.isEmpty()) {
            // Last, because live clearings wait for the audit log's lock from here until the commit.
            long seq = log.append(Entries.Type.CHANGE, null, new Entries.Change(by.key(), "void", voided))
                    .seq();
            jdbc.sql("insert into voiding (clearing_id, reason, record_seq) select unnest(?::bigint[]), ?, ?")
                    .params(SqlArrays.texts(voided.clearings(), id -> id), reason, seq)
                    .update();
        }
        return voided;
    }

    private JdbcClient.StatementSpec select(String condition) {
        return jdbc.sql("""
                select c.id, interval_start, interval_end, status, v.clearing_id is not null as is_void
                from clearing c left join outcome o on o.clearing_id = c.id left join voiding v on v.clearing_id = c.id
                where
                """ + condition + " order by c.id");
    }

    private static Found read(ResultSet row, int number) throws SQLException {
        return new Found(
                new IntervalStore.Clearing(row.getLong("id"), IntervalStore.interval(row)),
                row.getString("status"),
                row.getBoolean("is_void"));
    }
}

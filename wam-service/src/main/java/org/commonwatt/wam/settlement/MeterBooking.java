package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.audit.Entries;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.audit.AuditLog;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The short transactions in which what was worked out for a claimed day is booked. */
@Service
@Transactional
class MeterBooking {
    private final LedgerStore ledger;
    private final BooksStore books;
    private final IntervalStore intervals;
    private final OpenStore open;
    private final DueStore due;
    private final AuditLog log;

    /** An interval's bill on its readings, with all that it follows from. */
    record Settled(Slot slot, SettlementRecord record, Books books) {}

    MeterBooking(
            LedgerStore ledger, BooksStore books, IntervalStore intervals, OpenStore open, DueStore due, AuditLog log) {
        this.ledger = ledger;
        this.books = books;
        this.intervals = intervals;
        this.open = open;
        this.due = due;
        this.log = log;
    }

    /** Books the difference to what the ledger holds. Returns false, and books nothing, if the claim is lost. */
    boolean book(DueStore.Claim claim, List<Settled> batch) {
        ledger.lock();
        if (!due.renew(claim)) {
            return false;
        }
        List<BilledInterval> billed = new ArrayList<>();
        for (Settled one : batch) {
            Slot slot = one.slot();
            billed.add(Objects.requireNonNullElseGet(
                    slot.billed(),
                    () -> intervals.add(slot.interval(), null, one.record().currency(), slot.rule())));
        }
        Map<Long, Books> held = books.held(billed);
        List<LedgerStore.Booking> bookings = new ArrayList<>();
        for (int k = 0; k < batch.size(); k++) {
            BilledInterval interval = billed.get(k);
            bookings.add(new LedgerStore.Booking(
                    interval,
                    interval.recordSeq() == null ? LedgerEntry.Kind.METER : LedgerEntry.Kind.CORRECTION,
                    batch.get(k).books().minus(requireNonNull(held.get(interval.id())))));
        }
        ledger.book(bookings);
        // Last, because live clearings wait for the audit log's lock from here until the commit.
        for (int k = 0; k < batch.size(); k++) {
            SettlementRecord record = batch.get(k).record();
            int missing = MeterInputs.lacking(record.input()).size();
            intervals.addSettlement(
                    billed.get(k),
                    log.append(Entries.Type.SETTLEMENT, null, record).seq(),
                    missing);
        }
        return true;
    }

    /**
     * Gives the day back, with what is still open among the intervals that were looked at.
     *
     * @param again whether some of its intervals could not be looked at yet
     */
    void finish(
            DueStore.Claim claim,
            List<Interval> lookedAt,
            List<OpenStore.Open> found,
            long registryVersion,
            boolean again) {
        ledger.lock();
        if (due.renew(claim)) {
            open.replace(lookedAt, found, registryVersion);
            if (again) {
                due.postpone(claim);
            } else {
                due.finish(claim);
            }
        }
    }
}

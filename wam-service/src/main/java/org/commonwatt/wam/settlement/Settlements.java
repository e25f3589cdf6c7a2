package org.commonwatt.wam.settlement;

import java.time.Duration;
import java.time.Instant;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Settles a period at an operator's request, and says how far it is settled. */
@Service
class Settlements {
    private static final Duration POLL = Duration.ofMillis(100);

    private final LedgerStore ledger;
    private final IntervalStore intervals;
    private final SettlementRules rules;
    private final OpenStore open;
    private final DueStore queue;
    private final DueWork due;
    private final MeterSettler settler;
    private final AuditLog log;
    private final TransactionTemplate transaction;

    Settlements(
            LedgerStore ledger,
            IntervalStore intervals,
            SettlementRules rules,
            OpenStore open,
            DueStore queue,
            DueWork due,
            MeterSettler settler,
            AuditLog log,
            TransactionTemplate transaction) {
        this.ledger = ledger;
        this.intervals = intervals;
        this.rules = rules;
        this.open = open;
        this.queue = queue;
        this.due = due;
        this.settler = settler;
        this.log = log;
        this.transaction = transaction;
    }

    /** The request is stored, so the work goes on after {@code patience} has run out, and after a crash. */
    SettlementReport settle(Caller by, Period period, Duration patience) {
        Interval starts = new Interval(checked(period.from(), "from"), checked(period.to(), "to"));
        transaction.executeWithoutResult(status -> {
            ledger.lock();
            due.force(starts);
            log.append(Entries.Type.CHANGE, null, new Entries.Change(by.key(), "settle", starts));
        });
        settler.wake();
        long deadlineNanos = System.nanoTime() + patience.toNanos();
        try {
            while (System.nanoTime() - deadlineNanos < 0 && settler.isRunning() && queue.any(period, true)) {
                Thread.sleep(POLL.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return report(period);
    }

    SettlementReport report(Period period) {
        // Asked first: once the work is done, the figures that follow are final.
        boolean done = !queue.any(period, true);
        IntervalStore.Settled settled = intervals.settled(period);
        OpenStore.Summary waiting = open.summary(period, false);
        OpenStore.Summary unbilled = open.summary(period, true);
        return new SettlementReport(
                period.from(),
                period.to(),
                rules.basisOf(period),
                done,
                settled.intervals(),
                settled.incomplete(),
                settled.entries(),
                waiting.intervals(),
                waiting.first(),
                unbilled.intervals(),
                unbilled.first());
    }

    private static Instant checked(@Nullable Instant time, String place) {
        if (time == null || time.isBefore(Instant.EPOCH) || time.isAfter(BasisRule.MAX_TIME)) {
            throw new BadInputException(place, "must be between the years 1970 and 9000");
        }
        return time;
    }
}

package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.audit.Entries;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Bills intervals again, with the tariffs and charges that are set for them now, and books the differences. */
@Service
class Repricing {
    /** Well below the time after which clients and proxies give up. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final Registry registry;
    private final PriceBooks prices;
    private final IntervalStore intervals;
    private final LiveInputs liveInputs;
    private final ReadingStore readings;
    private final BooksStore books;
    private final LedgerStore ledger;
    private final DueStore due;
    private final AuditLog log;
    private final TransactionTemplate transaction;

    /** Asks to reprice the intervals that start in [from, to). */
    record Repriced(Instant from, Instant to, String reason) {}

    /**
     * What a request has done.
     *
     * @param unchangedIntervals those that were billed at these prices already
     * @param unbilled those that cannot be billed at these prices, and keep their bills
     * @param next present if time ran out: the {@code from} of a request for the rest
     */
    record RepricingReport(
            int repricedIntervals,
            int unchangedIntervals,
            List<OpenStretch> unbilled,
            @Nullable Instant next) {}

    Repricing(
            Registry registry,
            PriceBooks prices,
            IntervalStore intervals,
            LiveInputs liveInputs,
            ReadingStore readings,
            BooksStore books,
            LedgerStore ledger,
            DueStore due,
            AuditLog log,
            TransactionTemplate transaction) {
        this.registry = registry;
        this.prices = prices;
        this.intervals = intervals;
        this.liveInputs = liveInputs;
        this.readings = readings;
        this.books = books;
        this.ledger = ledger;
        this.due = due;
        this.log = log;
        this.transaction = transaction;
    }

    /** Each interval is a transaction of its own, so clearing goes on, and a repeat finishes what a crash cut short. */
    RepricingReport reprice(Caller by, Repriced request) {
        Period period = new Period(request.from(), request.to());
        transaction.executeWithoutResult(
                status -> log.append(Entries.Type.CHANGE, null, new Entries.Change(by.key(), "reprice", request)));
        long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
        int repriced = 0;
        int unchanged = 0;
        List<OpenStretch> unbilled = new ArrayList<>();
        for (BilledInterval billed : intervals.within(period)) {
            Interval interval = billed.interval();
            if (System.nanoTime() - deadlineNanos > 0) {
                return new RepricingReport(repriced, unchanged, unbilled, interval.start());
            }
            try {
                if (Boolean.TRUE.equals(transaction.execute(status -> repriceAt(interval.start())))) {
                    repriced++;
                } else {
                    unchanged++;
                }
            } catch (NoBillException e) {
                unbilled.add(new OpenStretch(interval.start(), interval.end(), 1, String.valueOf(e.getMessage())));
            }
        }
        return new RepricingReport(repriced, unchanged, unbilled, null);
    }

    /** Reads the interval again under the lock, since it may have been settled or voided meanwhile. */
    private boolean repriceAt(Instant start) {
        ledger.lock();
        List<BilledInterval> found = intervals.within(new Period(start, start.plusSeconds(1)));
        if (found.isEmpty()) {
            return false;
        }
        BilledInterval billed = found.get(0);
        Long seq = billed.recordSeq();
        BillingInput before = seq != null
                ? log.body(seq, SettlementRecord.class).input()
                : liveInputs
                        .of(requireNonNull(billed.clearing()), billed.interval(), billed.rule())
                        .input();
        BillPrices corrected = BillPrices.current(before, registry.rules(), prices.current());
        if (corrected.equals(BillPrices.of(before))) {
            return false;
        }
        due.revoke(billed.interval());
        BillingInput input = corrected.applyTo(before);
        if (seq != null) {
            MeterBooking.Settled settled =
                    DaySettlement.bill(new Slot(billed.interval(), billed.rule(), billed), input, billed.currency());
            book(billed, settled.books());
            intervals.addSettlement(
                    billed,
                    log.append(Entries.Type.SETTLEMENT, null, settled.record()).seq(),
                    MeterInputs.lacking(input).size());
        } else {
            if (billed.rule().basis() == Basis.AWARDED) {
                input = MeterInputs.reread(input, readings.series(billed.interval(), null, null));
            }
            book(billed, Books.of(input, AwardBooking.awardsAlone(input)));
            liveInputs.reprice(requireNonNull(billed.clearing()), corrected);
        }
        return true;
    }

    private void book(BilledInterval billed, Books target) {
        Books held = requireNonNull(books.held(List.of(billed)).get(billed.id()));
        ledger.book(List.of(new LedgerStore.Booking(billed, LedgerEntry.Kind.CORRECTION, target.repricing(held))));
    }
}

package org.commonwatt.wam.settlement;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import org.commonwatt.audit.Entries;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.internal.RecordIndex;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Books each cleared interval, oldest first, a moment after its outcome is committed. It goes by what is stored, so
 * after a crash any replica books what is missing.
 *
 * <p>A clearing whose entry does not balance is reported and left unsettled, and the later ones are still booked. Each
 * replica tries it once after every start.
 */
@Component
class Settler implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Settler.class);

    private final LedgerStore ledger;
    private final ReadingStore readings;
    private final RecordIndex records;
    private final AuditLog log;
    private final TransactionTemplate transaction;
    private final Counter refused;
    private final PeriodicWorker worker =
            new PeriodicWorker("settlement", LOG, "Settlement is held up, and will be tried again", this::catchUp);

    /** Every cleared interval up to this clearing is booked, or was refused. */
    private long doneUpTo;

    Settler(
            LedgerStore ledger,
            ReadingStore readings,
            RecordIndex records,
            AuditLog log,
            TransactionTemplate transaction,
            MeterRegistry meters) {
        this.ledger = ledger;
        this.readings = readings;
        this.records = records;
        this.log = log;
        this.transaction = transaction;
        this.refused = Counter.builder("commonwatt.settlement.refused")
                .description("Cleared intervals that were not booked, because their ledger entry does not balance")
                .register(meters);
    }

    private void catchUp() {
        long last = ledger.lastFinishedClearing();
        for (LedgerStore.Clearing clearing : ledger.unsettled(doneUpTo, last)) {
            if (!isRunning()) {
                return;
            }
            try {
                transaction.executeWithoutResult(status -> settle(clearing));
            } catch (UnbalancedEntryException e) {
                LOG.error(
                        "Clearing {}, of the interval from {}, is left unsettled: {}",
                        clearing.id(),
                        clearing.interval().start(),
                        e.getMessage());
                refused.increment();
            }
            doneUpTo = clearing.id();
        }
        doneUpTo = last;
    }

    private void settle(LedgerStore.Clearing clearing) {
        long id = clearing.id();
        ledger.lock();
        Entries.Input input = log.body(records.require(id, Entries.Type.INPUT), Entries.Input.class);
        if (!ledger.markSettled(id, input.currency())) {
            return; // Another replica was first.
        }
        Entries.Awards awards = log.body(records.require(id, Entries.Type.AWARDS), Entries.Awards.class);
        Entries.Result result = log.body(records.require(id, Entries.Type.OUTCOME), Entries.Result.class);
        ledger.book(
                id,
                LedgerEntry.Kind.MARKET,
                MarketEntry.of(clearing.interval(), input, awards.communities(), result, ledger.ruleFor(id)));
        // Readings precede their clearing only in a replay, so one cheap query usually saves a look at each member.
        if (readings.anyEndsAfter(clearing.interval().start())) {
            ledger.reconcileClearing(id);
        }
    }

    @Override
    public void start() {
        worker.start(Duration.ofMillis(500));
    }

    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(3));
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}

package org.commonwatt.wam.settlement;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.registry.Registry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Works through the days that are due, in the background. Every replica does so, each on the days that it claims. */
@Component
class MeterSettler implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(MeterSettler.class);

    /** One bills while the other books. More would only wait for the ledger's lock. */
    private static final int WORKERS = 2;

    private final DueStore queue;
    private final DueWork due;
    private final DaySettlement days;
    private final RuleStore rules;
    private final LedgerStore ledger;
    private final Registry registry;
    private final TransactionTemplate transaction;
    private final List<PeriodicWorker> workers = IntStream.rangeClosed(1, WORKERS)
            .mapToObj(n -> new PeriodicWorker(
                    "meter-settlement-" + n,
                    LOG,
                    "Settlement on meters is held up, and will be tried again",
                    new Task()))
            .toList();

    MeterSettler(
            DueStore queue,
            DueWork due,
            DaySettlement days,
            RuleStore rules,
            LedgerStore ledger,
            Registry registry,
            TransactionTemplate transaction) {
        this.queue = queue;
        this.due = due;
        this.days = days;
        this.rules = rules;
        this.ledger = ledger;
        this.registry = registry;
        this.transaction = transaction;
    }

    void wake() {
        workers.forEach(PeriodicWorker::wake);
    }

    @Override
    public void start() {
        workers.forEach(worker -> worker.start(Duration.ofMillis(500)));
    }

    @Override
    public void stop() {
        workers.forEach(worker -> worker.stop(Duration.ofSeconds(3)));
    }

    @Override
    public boolean isRunning() {
        return workers.stream().allMatch(PeriodicWorker::isRunning);
    }

    private final class Task implements Runnable {
        /** The registry's version at which open intervals were last looked through; 0 if more may be open since. */
        private long retriedAt;

        @Override
        public void run() {
            if (!rules.usesMeters()) {
                return;
            }
            long version = registry.version();
            if (version != retriedAt) {
                transaction.executeWithoutResult(status -> {
                    ledger.lock();
                    due.retryOpen(version);
                });
                retriedAt = version;
            }
            while (isRunning()) {
                Optional<DueStore.Claim> claim = queue.claim();
                if (claim.isEmpty()) {
                    return;
                }
                retriedAt = 0;
                days.settle(claim.get(), MeterSettler.this::isRunning);
            }
        }
    }
}

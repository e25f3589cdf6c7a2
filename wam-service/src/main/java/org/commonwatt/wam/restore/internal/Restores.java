package org.commonwatt.wam.restore.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.registry.Changes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Notices that the database was restored, records what was lost, and moves the clearing ids past all that may have been
 * used. They go on from the time in milliseconds. That is above every id of the lost history, however often the same
 * backup is restored and whoever remembers it, since no market opens a thousand clearings a second.
 */
@Service
public class Restores implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Restores.class);

    /** As long as a live node may go without a heartbeat. */
    private static final Duration NODE_WAIT = Duration.ofSeconds(5);

    private static final Duration NODE_POLL = Duration.ofMillis(50);

    private final RestoreStore store;
    private final ProgressFile file;
    private final AuditLog log;
    private final Changes changes;
    private final TransactionTemplate transaction;
    private final Clock clock;
    private final Instant startedAt;
    private final Set<Long> nodesHeard = ConcurrentHashMap.newKeySet();
    private final PeriodicWorker worker =
            new PeriodicWorker("restores", LOG, "The database cannot be checked for a restore just now", this::review);

    private volatile long nodeWaitEndNanos =
            System.nanoTime() + Duration.ofHours(1).toNanos();
    private volatile boolean nodesHadTheirSay;

    /** Whether a node has confirmed the database since this process started, or the ids have been moved on. */
    private volatile boolean idsAreSafe;

    Restores(
            RestoreStore store,
            ProgressFile file,
            AuditLog log,
            Changes changes,
            TransactionTemplate transaction,
            Clock clock) {
        this.store = store;
        this.file = file;
        this.log = log;
        this.changes = changes;
        this.transaction = transaction;
        this.clock = clock;
        startedAt = clock.instant();
    }

    /** False for the first seconds of a process, while a node may still show a restore. Nothing is to be cleared then. */
    public boolean nodesHadTheirSay() {
        if (!nodesHadTheirSay && (System.nanoTime() - nodeWaitEndNanos > 0 || store.allNodesHeardSince(startedAt))) {
            nodesHadTheirSay = true;
        }
        return nodesHadTheirSay;
    }

    /** Waits for {@link #nodesHadTheirSay}. Not for use in a transaction. */
    public void awaitNodes() {
        while (!nodesHadTheirSay()) {
            LockSupport.parkNanos(NODE_POLL.toNanos());
        }
    }

    /** Records a restore if there is a sign of one. The transaction that opens a clearing calls this first. */
    public void check() {
        look(state -> nodesHadTheirSay() ? Optional.ofNullable(state.moved()).map(Finding::of) : Optional.empty());
    }

    /** Like {@link #check}, and notes how far the market has come. Not for use in a transaction, which may roll back. */
    public void review() {
        Progress seen = file.get();
        state(seen).ifPresent(state -> {
            if (state.moved() != null || Finding.fromProgress(seen, state).isPresent()) {
                check();
                Progress stillSeen = file.get();
                state(stillSeen)
                        .filter(after -> Finding.fromProgress(stillSeen, after).isEmpty())
                        .ifPresent(after -> file.advance(stillSeen, after.progress()));
                return;
            }
            if (!state.placeRecorded()) {
                store.recordPlace();
            }
            file.advance(seen, state.progress());
        });
    }

    /**
     * Takes what an approved node sent back, and gives what it is to hold now. Only its first heartbeat can show a
     * restore. After that this process is a witness itself, and a node that lies could do harm again and again.
     */
    public RosterStamp exchange(long node, boolean approved, RosterStamp held) {
        if (approved && !nodesHeard.contains(node)) {
            look(state -> Finding.fromNode(held, state));
            nodesHeard.add(node);
            if (held.registryVersion() > 0) {
                idsAreSafe = true;
            }
        }
        return store.stamp();
    }

    /** For an interval that was missed before this process started, which is all that a rolled-back disk would show. */
    public void missedWhileDown() {
        if (!idsAreSafe && file.foundAtStart()) {
            look(state -> Optional.of(Finding.of(Sign.OUTAGE)));
        }
    }

    /** Whether a clearing that has no outcome here may have had one in the history that was lost. */
    public boolean cutShort(long clearing) {
        return store.restoredSinceOpening(clearing);
    }

    public Optional<Restore> latest() {
        return store.latest();
    }

    /** Looks without the log's lock first, since there is nearly never anything to find. */
    private void look(Function<RestoreStore.State, Optional<Finding>> otherWitness) {
        if (find(otherWitness).isPresent()) {
            transaction.executeWithoutResult(status -> {
                log.lock();
                find(otherWitness).ifPresent(found -> record(found.getKey(), found.getValue()));
            });
        }
    }

    private Optional<Map.Entry<Finding, RestoreStore.State>> find(
            Function<RestoreStore.State, Optional<Finding>> otherWitness) {
        // Read before the database, which can then be behind it only by a loss.
        Progress seen = file.get();
        return state(seen)
                .flatMap(state -> Finding.fromProgress(seen, state)
                        .or(() -> otherWitness.apply(state))
                        .map(finding -> Map.entry(finding, state)));
    }

    private Optional<RestoreStore.State> state(@Nullable Progress seen) {
        return store.state(seen == null ? 0 : seen.record());
    }

    private void record(Finding finding, RestoreStore.State state) {
        Instant now = clock.instant();
        boolean outage = finding.sign() == Sign.OUTAGE;
        Restore restore = changes.apply(null, outage ? "skip-clearing-ids" : "restore", () -> {
            long next = store.skipClearingIds(Math.max(now.toEpochMilli(), finding.lastClearing() + 1));
            long lastVersion =
                    Math.max(finding.registryVersion(), state.progress().registryVersion());
            Restore report = finding.report(state, now, next);
            store.insert(report, Math.max(now.getEpochSecond(), lastVersion + 1));
            store.recordPlace();
            return report;
        });
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                idsAreSafe = true;
                LOG.atLevel(outage ? org.slf4j.event.Level.INFO : org.slf4j.event.Level.WARN)
                        .log(restore.summary());
            }
        });
    }

    @Override
    public void start() {
        nodeWaitEndNanos = System.nanoTime() + NODE_WAIT.toNanos();
        worker.start(Duration.ofSeconds(1));
    }

    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(1));
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}

package org.commonwatt.wam.settlement;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.registry.Registry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Says who is losing. However many ask, one thread adds up, and only when asked; nobody waits long for it. */
@Service
class LossWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LossWatch.class);
    private static final int WAIT_SECONDS = 2;

    private final RecentSavings savings;
    private final Registry registry;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
        Thread own = new Thread(work, "losses");
        own.setDaemon(true);
        return own;
    });

    private CompletableFuture<Boolean> updated = CompletableFuture.completedFuture(false);
    private volatile RecentSavings.Summary latest = RecentSavings.Summary.NONE;

    LossWatch(RecentSavings savings, Registry registry) {
        this.savings = savings;
        this.registry = registry;
    }

    /** In the caller's own communities. */
    Losses losses(Caller caller) {
        boolean current = startUpdate()
                .copy()
                .completeOnTimeout(false, WAIT_SECONDS, TimeUnit.SECONDS)
                .join();
        RecentSavings.Summary summary = latest;
        List<Losses.CommunityLosses> own = summary.communities().stream()
                .filter(one -> caller.belongsTo(one.community()))
                .toList();
        return new Losses(
                summary.period().from(),
                summary.period().to(),
                registry.rules().profile().currency(),
                current,
                own.stream().mapToInt(Losses.CommunityLosses::members).sum(),
                own.stream().mapToInt(Losses.CommunityLosses::losingMembers).sum(),
                Decimals.sum(own.stream().map(Losses.CommunityLosses::lost)),
                own.stream()
                        .filter(one -> one.losingMembers() > 0)
                        .sorted(Comparator.comparing(Losses.CommunityLosses::lost)
                                .reversed())
                        .toList());
    }

    private synchronized CompletableFuture<Boolean> startUpdate() {
        if (updated.isDone()) {
            updated = CompletableFuture.supplyAsync(this::update, thread);
        }
        return updated;
    }

    private boolean update() {
        try {
            latest = savings.update();
            return true;
        } catch (RuntimeException e) {
            // Whoever asked may have stopped waiting.
            LOG.warn("Members' savings could not be added up: {}", e.toString());
            throw e;
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}

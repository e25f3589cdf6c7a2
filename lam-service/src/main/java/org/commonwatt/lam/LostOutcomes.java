package org.commonwatt.lam;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.NodeMessages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/**
 * Fetches the latest outcome for each community that was never told of it: the WAM died between its commit and its
 * announcement, ended the clearing without calling any node, or called while this node was down.
 */
@Component
final class LostOutcomes implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(LostOutcomes.class);

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("lost-outcomes-"));
    private final WamLink wam;
    private final Desks desks;
    private volatile boolean running;

    /** The latest outcome as of the look before. A newer one's announcement may still be on its way. */
    private long overdue;

    LostOutcomes(WamLink wam, Desks desks) {
        this.wam = wam;
        this.desks = desks;
    }

    private void look() {
        long clearing = overdue;
        overdue = wam.approved().map(NodeMessages.NodeState::lastOutcome).orElse(0L);
        try (MDC.MDCCloseable ignored = ClearingLog.about(clearing)) {
            for (Desk desk : desks.byCommunity().values()) {
                if (running) {
                    desk.queryIfLacking(clearing).ifPresent(query -> fetch(desk, query));
                }
            }
        }
    }

    private void fetch(Desk desk, NodeMessages.AwardQuery query) {
        try {
            wam.forward("POST", NodeMessages.AWARDS, query, AgentMessages.AwardPage.class)
                    .join()
                    .items()
                    .forEach(desk::recover);
            LOG.info("Community {}: fetched the outcome, which was not announced here", query.community());
        } catch (RuntimeException e) {
            LOG.debug("The outcome will be asked for again", e);
        }
    }

    @Override
    public void start() {
        running = true;
        var unused = thread.scheduleWithFixedDelay(this::look, 1, 1, TimeUnit.SECONDS);
    }

    @Override
    public void stop() {
        running = false;
        thread.shutdownNow();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}

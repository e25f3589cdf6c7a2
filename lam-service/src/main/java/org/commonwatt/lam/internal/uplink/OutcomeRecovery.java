package org.commonwatt.lam.internal.uplink;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.commonwatt.lam.internal.community.CommunitySession;
import org.commonwatt.lam.internal.community.CommunitySessions;
import org.commonwatt.lam.internal.logging.ClearingLogContext;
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
final class OutcomeRecovery implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(OutcomeRecovery.class);

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("lost-outcomes-"));
    private final WamLink wam;
    private final CommunitySessions sessions;
    private volatile boolean running;

    /** The latest outcome at the previous check. A newer one's announcement may still be on its way. */
    private long overdue;

    OutcomeRecovery(WamLink wam, CommunitySessions sessions) {
        this.wam = wam;
        this.sessions = sessions;
    }

    private void checkAll() {
        long clearing = overdue;
        overdue = wam.approved().map(NodeMessages.NodeState::lastOutcome).orElse(0L);
        try (MDC.MDCCloseable ignored = ClearingLogContext.about(clearing)) {
            for (CommunitySession session : sessions.byCommunity().values()) {
                if (running) {
                    session.queryIfMissing(clearing).ifPresent(query -> fetch(session, query));
                }
            }
        } catch (RuntimeException | Error e) {
            // Whatever escaped would end these checks for good.
            LOG.warn("Missed outcomes will be looked for again", e);
        }
    }

    private void fetch(CommunitySession session, NodeMessages.AwardQuery query) {
        try {
            wam.forward("POST", NodeMessages.AWARDS, query, AgentMessages.AwardPage.class)
                    .join()
                    .items()
                    .forEach(session::recover);
            LOG.info("Community {}: fetched the outcome, which was not announced here", query.community());
        } catch (RuntimeException e) {
            LOG.debug("The outcome will be asked for again", e);
        }
    }

    @Override
    public void start() {
        running = true;
        var unused = thread.scheduleWithFixedDelay(this::checkAll, 1, 1, TimeUnit.SECONDS);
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

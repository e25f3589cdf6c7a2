package org.commonwatt.wam.clearing;

import java.time.Duration;
import java.util.Optional;
import org.commonwatt.wam.audit.SigningKeyCheck;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.nodes.Assigner;
import org.commonwatt.wam.restore.internal.Restores;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** The leader's work loop, on one thread: opens the clearings that are due, and runs them one at a time. */
@Component
class ClearingLoop implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(ClearingLoop.class);
    private static final Duration TICK = Duration.ofMillis(250);
    private static final int TICKS_PER_REVIEW = 4;
    private static final String CLEARING_ID = "clearing";

    private final Leadership leadership;
    private final Timetable timetable;
    private final Assigner assigner;
    private final ClearingRunner runner;
    private final SigningKeyCheck key;
    private final Restores restores;
    private final PeriodicWorker worker =
            new PeriodicWorker("clearing", LOG, "Clearing is held up, and will be tried again", this::tick);
    private final PeriodicWorker pinger;
    private long ticks;

    ClearingLoop(
            Leadership leadership,
            Timetable timetable,
            Assigner assigner,
            ClearingRunner runner,
            SigningKeyCheck key,
            Restores restores) {
        this.key = key;
        this.restores = restores;
        this.leadership = leadership;
        this.timetable = timetable;
        this.assigner = assigner;
        this.runner = runner;
        this.pinger = new PeriodicWorker("leadership", LOG, "This replica cannot lead for now", leadership::ping);
    }

    /** Looks for work now, not at the next tick. */
    public void wake() {
        worker.wake();
    }

    private void tick() {
        try {
            boolean review = ticks++ % TICKS_PER_REVIEW == 0;
            if (review) {
                key.review();
            }
            if (isRunning() && leadership.leads() && restores.nodesHadTheirSay()) {
                work(review);
            }
        } catch (LeadershipLostException e) {
            LOG.warn("Another replica has taken over, so this one drops its work");
        } catch (Error e) {
            // The fault is likely this process's own, such as a full heap.
            leadership.standAside();
            throw e;
        }
    }

    private void work(boolean review) {
        if (timetable.isDue()) {
            timetable.openDue();
        }
        for (Optional<Clearing> open = timetable.firstUnfinished();
                open.isPresent() && isRunning() && leadership.leads();
                open = timetable.firstUnfinished()) {
            // Left in place if the run throws, so that the warning names the clearing.
            MDC.put(CLEARING_ID, Long.toString(open.get().id()));
            // Notes the id before any node hears of it.
            restores.review();
            if (restores.cutShort(open.get().id())) {
                runner.abandonAfterRestore(open.get());
            } else {
                runner.run(open.get());
            }
            MDC.remove(CLEARING_ID);
        }
        if (review) {
            assigner.review();
        }
    }

    @Override
    public void start() {
        leadership.ping();
        pinger.start(Duration.ofSeconds(1));
        worker.start(TICK);
    }

    /** Gives a clearing under way some seconds to end. If it does not, the next leader repeats it. */
    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(5));
        pinger.stop(Duration.ofSeconds(1));
        leadership.resign();
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}

package org.commonwatt.wam.clearing;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.commonwatt.wam.audit.SigningKeyCheck;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.nodes.Assigner;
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
    private final PeriodicWorker worker =
            new PeriodicWorker("clearing", LOG, "Clearing is held up, and will be tried again", this::tick);
    private final ScheduledExecutorService pinger =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "leadership"));
    private long ticks;

    ClearingLoop(
            Leadership leadership, Timetable timetable, Assigner assigner, ClearingRunner runner, SigningKeyCheck key) {
        this.key = key;
        this.leadership = leadership;
        this.timetable = timetable;
        this.assigner = assigner;
        this.runner = runner;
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
            if (isRunning() && leadership.leads()) {
                work(review);
            }
        } catch (LeadershipLostException e) {
            LOG.warn("Another replica has taken over, so this one drops its work");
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
            runner.run(open.get());
            MDC.remove(CLEARING_ID);
        }
        if (review) {
            assigner.review();
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // ping() catches what it throws.
    public void start() {
        leadership.ping();
        pinger.scheduleWithFixedDelay(leadership::ping, 1, 1, TimeUnit.SECONDS);
        worker.start(TICK);
    }

    /** Gives a clearing under way some seconds to end. If it does not, the next leader repeats it. */
    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(5));
        pinger.shutdownNow();
        try {
            pinger.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        leadership.resign();
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}

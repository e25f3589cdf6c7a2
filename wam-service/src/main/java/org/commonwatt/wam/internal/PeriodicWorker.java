package org.commonwatt.wam.internal;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.MDC;

/**
 * Repeats a task on a thread of its own. A failed run is retried at the next tick, and logged once until one succeeds.
 * That holds for an {@link Error} too, at which an executor would drop the task in silence.
 */
public final class PeriodicWorker {
    private final Logger log;
    private final String failureMessage;
    private final Runnable task;
    private final ScheduledExecutorService executor;
    private volatile boolean running;
    private boolean failing;

    public PeriodicWorker(String threadName, Logger log, String failureMessage, Runnable task) {
        this.log = log;
        this.failureMessage = failureMessage;
        this.task = task;
        this.executor = Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, threadName));
    }

    /** Runs the task now, and again {@code delay} after each run ends. */
    @SuppressWarnings("FutureReturnValueIgnored") // tick() catches what the task throws.
    public void start(Duration delay) {
        running = true;
        executor.scheduleWithFixedDelay(this::tick, 0, delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Runs the task as soon as the thread is free, without waiting for the next tick. */
    public void wake() {
        if (running) {
            executor.execute(this::tick);
        }
    }

    /** Waits up to {@code grace} for the current run to end, and then interrupts it. */
    public void stop(Duration grace) {
        running = false;
        executor.shutdown();
        try {
            if (!executor.awaitTermination(grace.toMillis(), TimeUnit.MILLISECONDS)) {
                executor.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** False once {@link #stop} is called. A long task should check this between its steps. */
    public boolean isRunning() {
        return running;
    }

    private void tick() {
        try {
            if (running) {
                task.run();
            }
            failing = false;
        } catch (RuntimeException | Error e) {
            report(e);
        } finally {
            // Cleared only now, so that the warning carries whatever context the task had set.
            MDC.clear();
        }
    }

    private void report(Throwable failure) {
        try {
            if (!failing && running) {
                log.warn(failureMessage, failure);
            }
            failing = true;
        } catch (OutOfMemoryError noRoomToLog) {
            // The next failure is logged in its place.
        }
    }
}

package org.commonwatt.lam.internal.community;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A timer whose task never runs once it is cancelled or replaced. {@link Future#cancel} alone cannot stop a task that
 * has started and is waiting for the session's lock, so the task checks again under that lock. Callers must hold it.
 */
final class LockedTimer {
    /** Runs a task after a delay, under the session's lock. */
    interface Scheduler {
        Future<?> schedule(long delayNanos, Runnable task);
    }

    private final Scheduler scheduler;
    private @Nullable Future<?> pending;
    private long generation;

    LockedTimer(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Replaces any earlier task. */
    void set(long delayNanos, Runnable task) {
        cancel();
        long expected = generation;
        pending = scheduler.schedule(delayNanos, () -> {
            if (generation == expected) {
                task.run();
            }
        });
    }

    void cancel() {
        generation++;
        if (pending != null) {
            pending.cancel(false);
            pending = null;
        }
    }
}

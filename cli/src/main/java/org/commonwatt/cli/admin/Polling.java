package org.commonwatt.cli.admin;

import java.time.Duration;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Polls for the result of something that the WAM does asynchronously. */
final class Polling {
    private static final long PAUSE_MILLIS = 250;

    private Polling() {}

    /** Returns the first value that is {@code done}, or the last one seen when the wait times out. */
    static <T> T until(Duration patience, Supplier<T> ask, Predicate<T> done) {
        long startNanos = System.nanoTime();
        T value = ask.get();
        while (!done.test(value)
                && Duration.ofNanos(System.nanoTime() - startNanos).compareTo(patience) < 0) {
            try {
                Thread.sleep(PAUSE_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                break;
            }
            value = ask.get();
        }
        return value;
    }
}

package org.commonwatt.wire;

/**
 * The JDK's HTTP client ends every call on the common pool. On one or two cores that pool has one thread, and Java then
 * starts a new thread for each call instead.
 */
public final class CommonPool {
    private static final String PARALLELISM = "java.util.concurrent.ForkJoinPool.common.parallelism";
    private static final int MIN_THREADS = 2;

    private CommonPool() {}

    /** Has effect only before the pool's first use, so a program calls it first. A size that the user set stands. */
    public static void widen() {
        if (Runtime.getRuntime().availableProcessors() <= MIN_THREADS && System.getProperty(PARALLELISM) == null) {
            System.setProperty(PARALLELISM, Integer.toString(MIN_THREADS));
        }
    }
}

package org.commonwatt.wam.internal;

import java.io.File;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Knows whether the database's disk is full. A failed write says so, and a trial write says when that is over. The
 * embedded server's disk is measured too, since a server with no room for its write-ahead log only stops.
 */
@Component
public final class DiskWatch implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(DiskWatch.class);

    /** One segment of the write-ahead log. */
    private static final long MIN_FREE_BYTES = 16 << 20;

    /** Above this, a disk is not nearly full, however large it is. */
    private static final long AMPLE_BYTES = 5L << 30;

    /** A small trial may fit where the market's own writes still fail, so those must have stopped failing first. */
    private static final int QUIET_CHECKS = 2;

    /** About 256 kB that do not compress, so that a file has to grow. It is rolled back. */
    private static final String TRIAL_WRITE = """
            insert into audit_record (seq, at, type, hash, record)
            select -pg_backend_pid(), now(), 'trial', '', string_agg(md5(random()::text), '')
            from generate_series(1, 8192)""";

    private final StoreConnections connections;
    private final JdbcClient jdbc;
    private final TransactionTemplate transaction;
    private final @Nullable File embeddedFolder;
    private final PeriodicWorker worker =
            new PeriodicWorker("disk-watch", LOG, "The database takes no trial write yet", this::check);

    private volatile long failuresMended;
    private volatile boolean lowOnSpace;
    private long failuresSeen;
    private int quietChecks;
    private boolean reported;

    DiskWatch(
            StoreConnections connections,
            JdbcClient jdbc,
            TransactionTemplate transaction,
            @Value("${commonwatt.embedded-store:}") String embeddedFolder) {
        this.connections = connections;
        this.jdbc = jdbc;
        this.transaction = transaction;
        this.embeddedFolder = embeddedFolder.isEmpty() ? null : new File(embeddedFolder);
    }

    /** Does no I/O. */
    public boolean isFull() {
        return lowOnSpace || connections.diskFullFailures() != failuresMended;
    }

    /** Only the embedded server's disk can be measured. Another counts once it is full. */
    public boolean isNearlyFull() {
        return isFull()
                || (embeddedFolder != null
                        && isNearlyFull(embeddedFolder.getUsableSpace(), embeddedFolder.getTotalSpace()));
    }

    static boolean isNearlyFull(long freeBytes, long totalBytes) {
        return freeBytes < Math.min(totalBytes / 10, AMPLE_BYTES);
    }

    private void check() {
        lowOnSpace =
                embeddedFolder != null && embeddedFolder.exists() && embeddedFolder.getUsableSpace() < MIN_FREE_BYTES;
        report();
        long failures = connections.diskFullFailures();
        quietChecks = failures == failuresSeen ? quietChecks + 1 : 0;
        failuresSeen = failures;
        if (failures != failuresMended && quietChecks >= QUIET_CHECKS && !lowOnSpace) {
            transaction.executeWithoutResult(trial -> {
                trial.setRollbackOnly();
                jdbc.sql(TRIAL_WRITE).update();
            });
            failuresMended = failures;
        }
    }

    private void report() {
        boolean full = isFull();
        if (full && !reported) {
            LOG.error("The database's disk is full. This replica is not ready until there is room again");
        } else if (reported && !full) {
            LOG.info("The database's disk has room again");
        }
        reported = full;
    }

    @Override
    public void start() {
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

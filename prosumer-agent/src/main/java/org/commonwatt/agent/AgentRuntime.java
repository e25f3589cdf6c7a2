package org.commonwatt.agent;

import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.HttpClients;
import org.jspecify.annotations.Nullable;

/** The HTTP client and the few threads that any number of agents in one process share. They are daemon threads. */
public final class AgentRuntime implements AutoCloseable {
    private static final int MAX_OUTCOMES = 64;

    private final ScheduledThreadPoolExecutor threads;
    private final HttpClient http;

    /** Every agent of a market gets the same signed outcome, and a signature takes about a millisecond to check. */
    private final Map<SignedOutcome, Boolean> verified = new ConcurrentHashMap<>();

    /** Trusts the certificates in the PEM file {@code caFile} if given, and else the JVM's. */
    public AgentRuntime(@Nullable Path caFile) {
        threads =
                new ScheduledThreadPoolExecutor(Math.max(2, Runtime.getRuntime().availableProcessors()), task -> {
                    Thread thread = new Thread(task, "agent");
                    thread.setDaemon(true);
                    return thread;
                });
        threads.setRemoveOnCancelPolicy(true);
        http = HttpClients.builder(caFile).executor(task -> later(0, task)).build();
    }

    public HttpClient http() {
        return http;
    }

    /** Checks the outcomes of some prosumers that no {@link Agent} bid in, against the key given or first seen. */
    public Function<AgentMessages.AwardNotice, CheckedOutcome> checker(
            @Nullable String marketKey, List<String> prosumers) {
        AwardCheck check = new AwardCheck(this::verifies, marketKey);
        return notice -> check.check(notice, prosumers);
    }

    /** Once the runtime is closed, nothing more runs. */
    void later(long delayMillis, Runnable task) {
        try {
            var unused = threads.schedule(task, delayMillis, TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException closed) {
            // An answer came in after the end, and nobody is left to take it.
        }
    }

    boolean verifies(SignedOutcome outcome) {
        if (verified.size() > MAX_OUTCOMES) {
            verified.clear();
        }
        return verified.computeIfAbsent(outcome, SignedOutcome::verifies);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}

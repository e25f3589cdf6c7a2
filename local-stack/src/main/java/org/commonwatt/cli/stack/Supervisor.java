package org.commonwatt.cli.stack;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;

/**
 * Starts processes and stops them, last first, when it is closed or the JVM is told to end (SIGINT, SIGTERM, SIGHUP).
 * If the JVM is killed outright, each process is stopped by its {@link ParentWatchdog}.
 */
public final class Supervisor implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);

    private record Part(Runnable check, Runnable stop) {}

    private final Deque<Part> newestFirst = new ConcurrentLinkedDeque<>();
    private final Thread hook = new Thread(this::stopAll, "stop-local-stack");
    private volatile boolean closed;

    public Supervisor() {
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            closed = true;
        }
    }

    /** Returns at once, so that several programs can start side by side; see {@link Child#awaitReady}. */
    public synchronized Child start(JavaProgram program) {
        requireOpen();
        return watch(program.start());
    }

    /** Like {@link #start}, for a {@code commonwatt} command that is run as a user would. */
    public synchronized Child launch(String name, List<String> arguments, Map<String, String> environment, Path log) {
        requireOpen();
        return watch(LauncherScript.start(name, arguments, environment, log));
    }

    private Child watch(Child child) {
        newestFirst.push(new Part(child::requireRunning, child::stop));
        return child;
    }

    /** Like {@link EmbeddedPostgres#start(Path)}, and stops the server in its turn. */
    public EmbeddedPostgres startPostgres(Path directory) {
        return startPostgres(directory, EmbeddedPostgres::requireRunning);
    }

    /** Like {@link #startPostgres}, but {@link #stayUp} starts the server again whenever it dies, and tells {@code log}. */
    public EmbeddedPostgres keepPostgres(Path directory, Consumer<String> log) {
        return startPostgres(directory, postgres -> postgres.revive(log));
    }

    private EmbeddedPostgres startPostgres(Path directory, Consumer<EmbeddedPostgres> check) {
        EmbeddedPostgres postgres;
        synchronized (this) {
            requireOpen();
            postgres = new EmbeddedPostgres(directory, Ports.free());
            newestFirst.push(new Part(() -> check.accept(postgres), postgres::close));
        }
        // Outside the lock, so that a signal can cut the start short.
        return postgres.open();
    }

    /** Adds something in this JVM, which is stopped before all that was started so far. */
    public synchronized void stopFirst(Runnable stop) {
        requireOpen();
        newestFirst.push(new Part(() -> {}, stop));
    }

    /** Throws a {@link StackException}, with the end of its log, if a process has ended unasked. */
    public void requireRunning() {
        newestFirst.descendingIterator().forEachRemaining(part -> part.check().run());
    }

    /** Blocks for as long as the stack is up: returns once it is being stopped, and throws if a process ends unasked. */
    public void stayUp() {
        while (!closed) {
            requireRunning();
            Shell.pause(POLL);
        }
    }

    /** Whether a signal is ending this JVM. Failures that follow from it are not worth reporting. */
    public boolean signalled() {
        return hook.getState() != Thread.State.NEW;
    }

    @Override
    public void close() {
        stopAll();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            // The hook is running, and finds nothing left to stop.
        }
    }

    private synchronized void stopAll() {
        closed = true;
        for (Part part = newestFirst.poll(); part != null; part = newestFirst.poll()) {
            part.stop().run();
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new StackException("The local stack is stopping");
        }
    }
}

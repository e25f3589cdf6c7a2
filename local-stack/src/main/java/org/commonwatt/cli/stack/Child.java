package org.commonwatt.cli.stack;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;

/** A running process of the local stack. Its output goes to a log file. */
public final class Child {
    private static final Duration POLL = Duration.ofMillis(40);

    private final String name;
    private final Process process;
    private final String stopSignal;
    private final Log log;
    private volatile boolean dismissed;

    private Child(String name, Process process, String stopSignal, Log log) {
        this.name = name;
        this.process = process;
        this.stopSignal = stopSignal;
        this.log = log;
    }

    /** The builder's command must already be wrapped by {@link ParentWatchdog}. */
    static Child start(String name, ProcessBuilder builder, String stopSignal, Path logFile) {
        try {
            Log log = Log.appendingTo(logFile);
            builder.redirectErrorStream(true).redirectOutput(Redirect.appendTo(logFile.toFile()));
            return new Child(name, builder.start(), stopSignal, log);
        } catch (IOException e) {
            throw new StackException("Cannot start " + name, e);
        }
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /**
     * Polls until {@code ready} is true. An {@link IOException}, such as a refused connection, counts as "not yet". Each
     * call of {@code ready} needs a timeout of its own.
     *
     * @throws StackException with the end of the log, if the process ends first or the deadline passes
     */
    public void awaitReady(Callable<Boolean> ready, Duration deadline) {
        long endNanos = System.nanoTime() + deadline.toNanos();
        while (true) {
            boolean answer = ask(ready);
            if (!isAlive()) {
                throw ended();
            }
            if (answer) {
                return;
            }
            if (System.nanoTime() - endNanos > 0) {
                throw failure("was not ready after " + deadline.toSeconds() + " s");
            }
            Shell.pause(POLL);
        }
    }

    /**
     * Waits for a process that ends by itself, and returns its exit code.
     *
     * @throws StackException with the end of the log, if the deadline passes
     */
    public int awaitExit(Duration deadline) {
        dismissed = true;
        if (!Shell.ends(process, deadline)) {
            throw failure("did not finish in " + deadline.toSeconds() + " s");
        }
        return process.exitValue();
    }

    /** Asks the process to stop, kills it if it has not after ten seconds, and returns when it is gone. */
    public void stop() {
        dismissed = true;
        // The signal is repeated because a process that is still starting may miss it.
        for (int second = 0; second < ParentWatchdog.GRACE_SECONDS && isAlive(); second++) {
            Shell.signal(pid(), stopSignal);
            Shell.ends(process, Duration.ofSeconds(1));
        }
        kill();
    }

    /** {@code kill -9}; returns when the process is gone. */
    public void kill() {
        dismissed = true;
        process.destroyForcibly();
        Shell.ends(process, Duration.ofSeconds(ParentWatchdog.GRACE_SECONDS));
    }

    void requireRunning() {
        if (!isAlive() && !dismissed) {
            throw ended();
        }
    }

    /** For a process that has ended. */
    StackException ended() {
        return failure("ended with exit code " + process.exitValue());
    }

    private StackException failure(String what) {
        return new StackException(name + " " + what + ". " + log.tail());
    }

    private boolean ask(Callable<Boolean> ready) {
        try {
            return ready.call();
        } catch (IOException e) {
            return false;
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new StackException("Cannot tell whether " + name + " is ready", e);
        }
    }
}

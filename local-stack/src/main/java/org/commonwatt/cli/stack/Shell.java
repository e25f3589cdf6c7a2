package org.commonwatt.cli.stack;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Short system commands, and waits on processes. */
final class Shell {
    private static final Duration COMMAND_DEADLINE = Duration.ofSeconds(30);

    private Shell() {}

    /** False also when the command is not installed. */
    static boolean succeeds(List<String> command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectInput(new File("/dev/null"))
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
            if (ends(process, COMMAND_DEADLINE)) {
                return process.exitValue() == 0;
            }
            process.destroyForcibly();
            return false;
        } catch (IOException e) {
            return false;
        }
    }

    /** Java can send only TERM and KILL. CONT follows, because a frozen process would not act on the signal. */
    static void signal(long pid, String signal) {
        succeeds(List.of("/bin/sh", "-c", "kill -s \"$0\" \"$1\" && kill -s CONT \"$1\"", signal, Long.toString(pid)));
    }

    /** Waits through interrupts, since an interrupted thread must still clean up after itself. */
    static boolean ends(Process process, Duration within) {
        long endNanos = System.nanoTime() + within.toNanos();
        boolean interrupted = false;
        while (process.isAlive() && System.nanoTime() - endNanos < 0) {
            try {
                process.waitFor(endNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !process.isAlive();
    }

    static void pause(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StackException("Interrupted while waiting for the local stack");
        }
    }
}

package org.commonwatt.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A command that a test has started. Every wait has a deadline, and closing ends the process by its id. */
public final class Run implements AutoCloseable {
    private static final Duration DEADLINE = Duration.ofMinutes(2);

    /** What a finished command left. */
    public record Result(int exitCode, String out, String err) {}

    private final Path out;
    private final Path err;
    private final Process process;

    Run(ProcessBuilder builder) {
        try {
            out = Files.createTempFile("commonwatt-run", ".out");
            err = Files.createTempFile("commonwatt-run", ".err");
            process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            process.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public long pid() {
        return process.pid();
    }

    public List<ProcessHandle> descendants() {
        return process.descendants().toList();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** Waits until either stream matches, and fails at once if the command ends without a match. */
    public MatchResult awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        long endNanos = System.nanoTime() + DEADLINE.toNanos();
        while (true) {
            boolean over = !process.isAlive() || System.nanoTime() - endNanos > 0;
            var matcher = pattern.matcher(out() + "\n" + err());
            if (matcher.find()) {
                return matcher.toMatchResult();
            }
            if (over) {
                throw failure("The command did not print " + regex);
            }
            Shell.pause(Duration.ofMillis(20));
        }
    }

    public Result awaitExit() {
        return awaitExit(DEADLINE);
    }

    public Result awaitExit(Duration deadline) {
        if (!Shell.ends(process, deadline)) {
            throw failure("The command did not end in " + deadline.toSeconds() + " s");
        }
        return new Result(process.exitValue(), out(), err());
    }

    /** Sends a signal by name: INT, TERM, KILL, STOP or CONT. */
    public void signal(String name) {
        send(name, Long.toString(pid()));
    }

    /** For a command that leads a process group, as a terminal's job does. */
    void signalGroup(String name) {
        send(name, "-" + pid());
    }

    @Override
    public void close() {
        if (process.isAlive()) {
            List<ProcessHandle> children = descendants();
            Shell.signal(pid(), "TERM");
            if (!Shell.ends(process, Duration.ofSeconds(30))) {
                process.destroyForcibly();
                children.forEach(ProcessHandle::destroyForcibly);
            }
        }
        out.toFile().delete();
        err.toFile().delete();
    }

    private static void send(String signal, String target) {
        assertThat(Shell.succeeds(List.of("/bin/sh", "-c", "kill -s \"$0\" -- \"$1\"", signal, target)))
                .as("%s reaches %s", signal, target)
                .isTrue();
    }

    private AssertionError failure(String what) {
        return new AssertionError(what + "\nstdout:\n" + out() + "\nstderr:\n" + err());
    }

    private static String read(Path file) {
        try {
            // Not readString, which refuses a character that is only half written.
            byte[] bytes = Files.readAllBytes(file);
            return new String(bytes, StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

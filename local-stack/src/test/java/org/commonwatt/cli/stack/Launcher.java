package org.commonwatt.cli.stack;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs the {@code commonwatt} script as a user would, from a working directory. */
public record Launcher(Path script, Path directory, Map<String, String> environment) {
    /**
     * JVM options for a short life: the quick compiler alone, with room for its code, no collections while classes
     * load, and no bytecode verification. Most of a test's time goes into starting services.
     */
    public static final List<String> QUICK_START = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:ReservedCodeCacheSize=256m",
            "-XX:+UseSerialGC",
            "-XX:MetaspaceSize=256m",
            "-XX:-PrintWarnings",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote");

    /** The packaged command, on the JVM of the tests. It exists only for {@code *IT} tests. */
    public static Launcher in(Path directory) {
        String script = Objects.requireNonNull(
                System.getProperty("commonwatt.launcher"), "Name this test *IT and run it with mvn verify");
        return new Launcher(Path.of(script), directory, Map.of("JAVA_HOME", System.getProperty("java.home")));
    }

    /** The same, with {@link #QUICK_START} in place of the options that users get. */
    public Launcher quick() {
        return with("JAVA_OPTS", String.join(" ", QUICK_START));
    }

    public Launcher with(String variable, String value) {
        return with(Map.of(variable, value));
    }

    public Launcher with(Map<String, String> variables) {
        var merged = new HashMap<>(environment);
        merged.putAll(variables);
        return new Launcher(script, directory, merged);
    }

    /** Runs to the end. Arguments may be paths and numbers as well as text. */
    public Run.Result run(Object... arguments) {
        try (Run run = start(arguments)) {
            return run.awaitExit();
        }
    }

    public Run start(Object... arguments) {
        var builder = new ProcessBuilder(Stream.concat(Stream.of(script), Stream.of(arguments))
                .map(String::valueOf)
                .toList());
        builder.environment().putAll(environment);
        return new Run(builder.directory(directory.toFile()));
    }
}

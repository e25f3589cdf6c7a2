package org.commonwatt.cli.stack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A small stand-in for the demo: PostgreSQL and two children, under a supervisor. */
final class SampleStack {
    private SampleStack() {}

    public static void main(String[] arguments) {
        Path directory = Path.of(arguments[0]);
        try (var supervisor = new Supervisor()) {
            supervisor.startPostgres(directory.resolve("postgres"));
            for (String name : List.of("first", "second")) {
                supervisor
                        .start(program(directory, name))
                        .awaitReady(() -> Files.exists(directory.resolve(name)), Duration.ofMinutes(1));
            }
            System.out.println("up");
            supervisor.stayUp();
        }
    }

    static JavaProgram program(Path directory, String name) {
        return new JavaProgram(
                name,
                List.of("-Xmx32m"),
                Service.class.getName(),
                List.of(directory.toString()),
                Map.of("NAME", name),
                directory.resolve("logs").resolve(name + ".log"));
    }

    /** Creates a file with its name when it is ready, and notes in {@code stops} whether the database outlived it. */
    static final class Service {
        private Service() {}

        public static void main(String[] arguments) throws Exception {
            Path directory = Path.of(arguments[0]);
            String name = System.getenv("NAME");
            System.out.println("hello from " + name);
            if (name.equals("broken")) {
                System.exit(3);
            }
            Runtime.getRuntime().addShutdownHook(new Thread(() -> noteStop(directory, name)));
            Files.writeString(directory.resolve(name), "");
            Thread.sleep(Duration.ofMinutes(3).toMillis());
        }

        private static void noteStop(Path directory, String name) {
            try {
                Path state = directory.resolve("postgres/data/postmaster.pid");
                boolean database =
                        Files.exists(state) && Files.readString(state).contains("ready");
                Files.writeString(
                        directory.resolve("stops"),
                        name + (database ? " before the database\n" : "\n"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND);
            } catch (IOException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}

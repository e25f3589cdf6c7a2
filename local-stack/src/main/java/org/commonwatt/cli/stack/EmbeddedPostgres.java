package org.commonwatt.cli.stack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A durable PostgreSQL server in a child process, on loopback and behind a password. Its directory holds {@code data},
 * {@code password}, {@code postgres.log} and {@code lock}, and is kept.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final Duration START_DEADLINE = Duration.ofMinutes(3);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(200);
    private static final Duration REVIVAL_PAUSE = Duration.ofSeconds(2);
    private static final int MAX_STARTS = 100;

    private final PostgresDirectory directory;
    private final int port;
    private final List<PostgresAccount> accountsForRoot;
    private volatile String password = "";
    private volatile @Nullable Child child;
    private volatile boolean closed;
    private boolean revivalFails;

    EmbeddedPostgres(Path directory, int port) {
        this(directory, port, List.of(PostgresAccount.NAMESPACE, PostgresAccount.UNPRIVILEGED));
    }

    EmbeddedPostgres(Path directory, int port, List<PostgresAccount> accountsForRoot) {
        this.directory = PostgresDirectory.claim(directory);
        this.port = port;
        this.accountsForRoot = accountsForRoot;
    }

    /** Starts on a free port, creating the database if there is none, and returns once it takes connections. */
    public static EmbeddedPostgres start(Path directory) {
        return start(directory, Ports.free());
    }

    public static EmbeddedPostgres start(Path directory, int port) {
        return new EmbeddedPostgres(directory, port).open();
    }

    /** The {@link #environment} of the server that another process runs in this directory, if one does. */
    public static Optional<Map<String, String>> environmentIfRunning(Path directory) {
        try {
            Path root = directory.toRealPath();
            Optional<Integer> port = new PostmasterFile(root.resolve("data")).portIfRunning();
            return port.isEmpty()
                    ? Optional.empty()
                    : Optional.of(environment(
                            port.get(),
                            Files.readString(root.resolve("password")).strip()));
        } catch (IOException e) {
            throw new StackException("Cannot read " + directory, e);
        }
    }

    public String jdbcUrl() {
        return jdbcUrl(port);
    }

    private static String jdbcUrl(int port) {
        return "jdbc:postgresql://" + Ports.LOOPBACK + ":" + port + "/postgres";
    }

    public String user() {
        return PostgresCommands.USER;
    }

    public String password() {
        return password;
    }

    /** The variables that point a Spring service at this server. */
    public Map<String, String> environment() {
        return environment(port, password);
    }

    private static Map<String, String> environment(int port, String password) {
        return Map.of(
                "SPRING_DATASOURCE_URL",
                jdbcUrl(port),
                "SPRING_DATASOURCE_USERNAME",
                PostgresCommands.USER,
                "SPRING_DATASOURCE_PASSWORD",
                password);
    }

    public int port() {
        return port;
    }

    public long pid() {
        return Objects.requireNonNull(child).pid();
    }

    /** {@code kill -9}. The directory stays ours, for {@link #restart}. */
    public void kill() {
        Objects.requireNonNull(child).kill();
    }

    /** Stops the server if it runs, and starts it again on the same port. */
    public void restart() {
        Objects.requireNonNull(child).stop();
        boot();
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            Optional.ofNullable(child).ifPresent(Child::stop);
            directory.release();
        }
    }

    EmbeddedPostgres open() {
        try {
            boot();
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    void requireRunning() {
        Optional.ofNullable(child).ifPresent(Child::requireRunning);
    }

    /** Starts the server again if it has died. If that fails, as on a full disk, the next call tries again. */
    void revive(Consumer<String> log) {
        Child last = Objects.requireNonNull(child);
        if (closed || last.isAlive()) {
            return;
        }
        if (!revivalFails) {
            log.accept(last.ended().getMessage() + "\nIt is being started again.");
        }
        try {
            if (!Files.isDirectory(directory.data())) {
                // Booting would put an empty database in its place.
                throw new StackException(directory.data() + " is gone");
            }
            boot();
            revivalFails = false;
            log.accept("PostgreSQL runs again.");
        } catch (StackException | BadInputException e) {
            if (!revivalFails && !closed) {
                log.accept("PostgreSQL does not start, and will be tried until it does. " + e.getMessage());
            }
            revivalFails = true;
            Shell.pause(REVIVAL_PAUSE);
        }
    }

    private void boot() {
        try {
            var account = PostgresAccount.choose(accountsForRoot);
            boolean exists = directory.holdsDatabase();
            var commands = new PostgresCommands(PostgresBinaries.bin(directory.root()), account, directory);
            password = directory.password();
            if (!exists) {
                create(commands);
            }
            account.takeOver(directory.data());
            serve(commands);
        } catch (IOException e) {
            throw new StackException("Cannot start PostgreSQL in " + directory.root(), e);
        }
    }

    /** Works under another name, so that a start that is cut short leaves no half-made database. */
    private void create(PostgresCommands commands) throws IOException {
        // A name of its own, because the initdb of a killed owner may still be clearing up.
        Path draft = Files.createTempDirectory(directory.root(), "initdb-");
        commands.account().takeOver(draft);
        Child initdb = spawn("PostgreSQL's initdb", commands.initdb(draft));
        if (initdb.awaitExit(START_DEADLINE) != 0) {
            Disk.deleteTree(draft);
            throw new StackException(initdb.ended().getMessage() + "\nIf it cannot run on this machine: "
                    + PostgresBinaries.USE_EXTERNAL);
        }
        Disk.publish(draft, directory.data());
    }

    private void serve(PostgresCommands commands) throws IOException {
        var postmaster = new PostmasterFile(directory.data());
        for (int starts = 1; ; starts++) {
            postmaster.clearLeftovers();
            Ports.requireFree("PostgreSQL", port);
            Child server = spawn("PostgreSQL", commands.postgres(port));
            try {
                server.awaitReady(() -> postmaster.saysReady(server.pid()), START_DEADLINE);
                return;
            } catch (StackException e) {
                server.stop();
                // The workers of a killed server take a moment to notice, and hold its memory until then.
                if (starts == MAX_STARTS || !String.valueOf(e.getMessage()).contains("pre-existing shared memory")) {
                    throw e;
                }
                Shell.pause(RETRY_PAUSE);
            }
        }
    }

    private synchronized Child spawn(String name, ProcessBuilder builder) {
        if (closed) {
            throw new StackException("PostgreSQL was stopped");
        }
        Child started = Child.start(name, builder, PostgresCommands.STOP_SIGNAL, directory.log());
        child = started;
        return started;
    }
}

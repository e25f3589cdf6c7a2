package org.commonwatt.cli.stack;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** {@code postmaster.pid}, in which a server writes its process id (first line), port (fourth) and state (eighth). */
record PostmasterFile(Path data) {
    private static final int PORT_LINE = 3;
    private static final int STATE_LINE = 7;
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int MAX_POLLS = 600;

    boolean saysReady(long pid) throws IOException {
        List<String> lines = lines();
        return lines.size() > STATE_LINE
                && lines.get(0).equals(Long.toString(pid))
                && lines.get(STATE_LINE).strip().equals("ready");
    }

    Optional<Integer> portIfRunning() throws IOException {
        List<String> lines = lines();
        return lines.size() > PORT_LINE && server().filter(this::isOurs).isPresent()
                ? Optional.of(Integer.parseInt(lines.get(PORT_LINE).strip()))
                : Optional.empty();
    }

    /** Clears away what a killed owner or server left. Only the holder of the directory's lock may call this. */
    void clearLeftovers() throws IOException {
        Optional<ProcessHandle> server = server();
        if (server.isEmpty()) {
            // After a reboot the id may be some other program's, which PostgreSQL would take for a running server.
            Files.deleteIfExists(file());
        } else if (isOurs(server.get())) {
            Shell.signal(server.get().pid(), "INT");
            for (int i = 0; i < MAX_POLLS && isOurs(server.get()); i++) {
                Shell.pause(POLL);
            }
        }
    }

    private Optional<ProcessHandle> server() throws IOException {
        return lines().stream()
                .limit(1)
                .filter(line -> line.matches("\\d{1,10}"))
                .flatMap(line -> ProcessHandle.of(Long.parseLong(line)).stream())
                .filter(process -> commandLine(process).contains("postgres"))
                .findFirst();
    }

    /** A server that someone started by hand is not ours to stop; PostgreSQL then refuses to start, and says why. */
    private boolean isOurs(ProcessHandle process) {
        return commandLine(process).contains("-D " + data + " --cluster_name=commonwatt");
    }

    private static String commandLine(ProcessHandle process) {
        return process.info().commandLine().orElse("");
    }

    private List<String> lines() throws IOException {
        try {
            // Only digits and one word matter, and this charset reads any path.
            return Files.readAllLines(file(), StandardCharsets.ISO_8859_1);
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    private Path file() {
        return data.resolve("postmaster.pid");
    }
}

package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.commonwatt.cli.stack.Supervisor;
import org.springframework.util.FileSystemUtils;

/** The temporary folder and the processes of one benchmark. Both are cleaned up on close, or on Ctrl-C. */
record BenchContext(Path folder, Supervisor supervisor, Consumer<String> progress) implements AutoCloseable {
    static BenchContext open(Consumer<String> progress) throws IOException {
        Path folder = Files.createTempDirectory("commonwatt-bench");
        Supervisor supervisor = new Supervisor();
        // Registered before any process, so it runs after they have all stopped.
        supervisor.stopFirst(() -> {
            if (!FileSystemUtils.deleteRecursively(folder.toFile())) {
                progress.accept("Cannot remove " + folder);
            }
        });
        return new BenchContext(folder, supervisor, progress);
    }

    @Override
    public void close() {
        supervisor.close();
    }
}

package org.commonwatt.cli.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "backup",
        description = "Write the market's database, as it stands at one moment, to a file. The WAM may keep running.",
        sortOptions = false,
        footer = {
            "",
            "The file holds no signing key. Keep signing.pem and operator.key too, apart from it.",
            "",
            "Without --data: " + StoreCommand.SETTINGS,
            "",
            "Examples:",
            "  commonwatt store backup --data wam-data --out market.zip"
        })
final class BackupCommand implements Runnable {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The WAM's data folder, if its database is the embedded one.")
    private @Nullable Path data;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The backup. It must not exist yet.")
    private Path out;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        if (Files.exists(out)) {
            throw new BadInputException("--out " + out, "exists already; name a new file");
        }
        if (!Files.isWritable(requireNonNull(out.toAbsolutePath().getParent()))) {
            throw new BadInputException("--out " + out, "is in no folder that this user can write to");
        }
        if (data == null) {
            save(StoreCommand.externalInPlaceOfData());
            return;
        }
        Path folder = new EmbeddedStore(data).existing();
        Optional<Map<String, String>> running = EmbeddedPostgres.environmentIfRunning(folder);
        if (running.isPresent()) {
            save(ExternalStore.of(running.get()));
            return;
        }
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
            save(ExternalStore.of(postgres.environment()));
        }
    }

    private void save(ExternalStore store) {
        try (Connection database = store.connect()) {
            long last = BackupFile.save(Snapshot.of(database), out).lastClearing();
            spec.commandLine()
                    .getOut()
                    .println("Wrote " + out + (last == 0 ? ", with no clearing" : ", up to clearing " + last)
                            + ". It holds no signing key: keep signing.pem and operator.key too, apart from it.");
        } catch (SQLException | IOException e) {
            throw new StackException("The backup failed, and no file was written: " + e.getMessage());
        }
    }
}

package org.commonwatt.cli.store;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.commonwatt.cli.stack.StackException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "restore",
        description = "Load a backup into a new embedded database, or into an empty external one: all or nothing.",
        sortOptions = false,
        footer = {
            "",
            "Without --data: " + StoreCommand.SETTINGS,
            "",
            "Examples:",
            "  commonwatt store restore market.zip --data wam-data"
        })
final class RestoreCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "What `store backup` wrote.")
    private Path file;

    @Option(names = "--data", paramLabel = "DIR", description = "The WAM's data folder, with no database in it.")
    private @Nullable Path data;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        try (BackupFile backup = BackupFile.open(file)) {
            backup.check();
            long rows = data == null
                    ? StoreCommand.externalInPlaceOfData().fill(backup)
                    : new EmbeddedStore(data).create(backup);
            out.println("Restored " + rows + " rows, as of " + backup.manifest().takenAt()
                    + ". Once the WAM runs, `commonwatt market status` shows what was lost.");
        } catch (SQLException | IOException e) {
            throw new StackException("The restore failed: " + e.getMessage());
        }
        if (data == null || !Files.exists(data.resolve("signing.pem"))) {
            out.println(
                    "The keys are not in the backup: give the WAM the market's signing.pem and operator.key before it starts.");
        }
    }
}

package org.commonwatt.cli.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The commands that work on the database itself, as its owner. */
@Command(
        name = "store",
        description = "Back up or restore a market, prepare an external PostgreSQL, or move a market into one.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {StoreCommand.Migrate.class, StoreCommand.Copy.class, BackupCommand.class, RestoreCommand.class},
        footer = {
            "",
            StoreCommand.SETTINGS,
            "",
            "Examples:",
            "  commonwatt store migrate",
            "",
            "The guide is docs/deploy.md."
        })
public final class StoreCommand {
    static final String SETTINGS =
            "The database is SPRING_DATASOURCE_URL, and the WAM's role SPRING_DATASOURCE_USERNAME."
                    + " The owner is SPRING_FLYWAY_USER with SPRING_FLYWAY_PASSWORD, or else the WAM's role with SPRING_DATASOURCE_PASSWORD.";

    private StoreCommand() {}

    static ExternalStore externalInPlaceOfData() {
        if (System.getenv().getOrDefault(ExternalStore.URL, "").isEmpty()) {
            throw new BadInputException(
                    "--data", "is needed, unless " + ExternalStore.URL + " names an external database");
        }
        return ExternalStore.of(System.getenv());
    }

    @Command(
            name = "migrate",
            description = "Create or update the tables, and grant the WAM's role what it needs.",
            footer = {"", SETTINGS, "", "Examples:", "  commonwatt store migrate"})
    static final class Migrate implements Runnable {
        @Spec
        private CommandSpec spec;

        @Override
        public void run() {
            ExternalStore.of(System.getenv()).migrate("latest");
            spec.commandLine().getOut().println("The tables are up to date.");
        }
    }

    @Command(
            name = "copy",
            description = "Copy a stopped WAM's embedded database into an empty external one: all or nothing.",
            footer = {"", SETTINGS, "", "Examples:", "  commonwatt store copy --data wam-data"})
    static final class Copy implements Runnable {
        @Option(names = "--data", required = true, paramLabel = "DIR", description = "The WAM's data folder.")
        private Path data;

        @Spec
        private CommandSpec spec;

        @Override
        public void run() {
            Path folder = new EmbeddedStore(data).existing();
            ExternalStore store = ExternalStore.of(System.getenv());
            try (EmbeddedPostgres embedded = EmbeddedPostgres.start(folder);
                    Connection source = ExternalStore.of(embedded.environment()).connect()) {
                Snapshot snapshot = Snapshot.of(source);
                long rows = store.fill(snapshot);
                if (snapshot.isInItsRecordedPlace()) {
                    store.forgetPlace();
                }
                spec.commandLine()
                        .getOut()
                        .println("Copied " + rows + " rows. The keys are not in the database: give every WAM "
                                + data.resolve("signing.pem") + " and " + data.resolve("operator.key") + ".");
            } catch (SQLException | IOException e) {
                throw new StackException("The copy failed: " + e.getMessage());
            }
        }
    }
}

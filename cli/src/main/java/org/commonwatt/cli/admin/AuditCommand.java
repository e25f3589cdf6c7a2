package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Map;
import org.commonwatt.cli.audit.VerifyCommand;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** The commands for the audit log. */
@Command(
        name = "audit",
        description = "Export the audit log, and verify an export.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {AuditCommand.Export.class, VerifyCommand.class, AuditCommand.Key.class},
        footer = {"", "The guide is docs/audit.md."})
public final class AuditCommand {
    private AuditCommand() {}

    @Command(
            name = "export",
            description = "Save the records of one clearing, of a range of intervals, or of the whole log.",
            footer = {
                "  commonwatt audit export --out all.jsonl",
                "  commonwatt audit export --clearing 17 --out 17.jsonl",
                "  commonwatt audit export --from 2030-06-01T00:00 --to 2030-07-01T00:00 --out june.jsonl"
            })
    static final class Export extends AdminCommand {
        @Option(
                names = "--out",
                required = true,
                paramLabel = "FILE",
                description = "It appears only once it is whole.")
        private Path out;

        @Option(names = "--clearing", paramLabel = "ID", description = "One clearing.")
        private @Nullable Long clearing;

        @Option(
                names = "--from",
                paramLabel = "TIME",
                description = "Intervals that start at or after this, on the market's clock.")
        private @Nullable String from;

        @Option(names = "--to", paramLabel = "TIME", description = "Intervals that start before this.")
        private @Nullable String to;

        @Override
        void run(WamApi wam) {
            if (clearing != null && given("--from", "--to")) {
                throw new BadInputException("--clearing", "does not go with --from or --to");
            }
            ZoneId zone = rules(wam).profile().zone();
            String path = clearing != null
                    ? "/clearings/" + clearing + "/audit"
                    : "/audit?" + (from == null ? "" : "from=" + TypedTime.instant(from, zone, "--from"))
                            + (to == null ? "" : "&to=" + TypedTime.instant(to, zone, "--to"));
            save(wam, path, out);
            print(
                    Map.of("file", out.toString()),
                    "Saved " + out + ". Check it with 'commonwatt audit verify " + out + "'.");
        }
    }

    @Command(
            name = "key",
            description = "Print the market's public key, for agents and auditors to pin.",
            footer = "  commonwatt audit key > market.pub")
    static final class Key extends AdminCommand {
        @Override
        void run(WamApi wam) {
            JsonNode key = wam.get("/audit/key");
            print(key, key.get("publicKey").asString());
        }
    }
}

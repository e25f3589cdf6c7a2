package org.commonwatt.cli.admin;

import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.meter.internal.MeterOptions;
import org.commonwatt.meter.internal.MeterSummary;
import org.commonwatt.meter.internal.Understood;
import org.commonwatt.table.InputFile;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

/** The commands for meter files. */
@Command(
        name = "meter",
        description = "Check and import meter files.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {MeterCommand.Import.class, MeterCommand.Check.class},
        footer = {"", "The guide is docs/meters.md."})
public final class MeterCommand {
    private MeterCommand() {}

    @Command(
            name = "import",
            description = "Send a file's readings to the WAM, all or none. Sending it again changes nothing.",
            footer = {
                "  commonwatt meter import readings.csv --dry-run",
                "  commonwatt meter import portal.csv --prosumer m-001 --stamp end --one-direction"
            })
    static final class Import extends AdminCommand {
        @Parameters(paramLabel = "FILE", description = "A table of readings, NEM12 or Green Button.")
        private Path file;

        @Option(names = "--community", paramLabel = "ID", description = "Default: the one that your key is for.")
        private @Nullable String community;

        @Option(names = "--dry-run", description = "Show what would be saved, and save nothing.")
        private boolean dryRun;

        @Option(
                names = "--skip-unknown",
                description = "Name and leave out ids that are neither a member nor a metering point.")
        private boolean skipUnknown;

        @Mixin
        private MeterFlags flags;

        @Override
        void run(WamApi wam) {
            byte[] content = InputFile.of(file).bytes(StrictJsonConverter.LARGEST_BODY_BYTES);
            StringBuilder path = new StringBuilder(
                    "/communities/" + WamApi.encode(community(wam, community)) + "/readings/file?dryRun=" + dryRun
                            + "&name=" + WamApi.encode(file) + (skipUnknown ? "&skipUnknown=true" : ""));
            flags.values()
                    .forEach((name, value) ->
                            path.append('&').append(name).append('=').append(WamApi.encode(value)));
            JsonNode answer = wam.send(
                    path.toString(),
                    request -> request.header("Content-Type", "text/csv")
                            .POST(HttpRequest.BodyPublishers.ofByteArray(content)));
            print(
                    answer,
                    text(answer.get("file"))
                            + (dryRun ? "\nNothing was saved. An import would give:\n" : "\nSaved:\n")
                            + TextTable.of(
                                    List.of(answer.get("saved")), "added", "corrected", "unchanged", "ledgerEntries"));
            warnings(answer.get("file")).forEach(this::note);
            answer.path("notes").forEach(one -> note(TextTable.cell(one)));
        }
    }

    @Command(
            name = "check",
            description = "Show what a file holds, without a WAM.",
            sortOptions = false,
            abbreviateSynopsis = true,
            footerHeading = "%nExamples:%n",
            footer = "  commonwatt meter check portal.csv --prosumer m-001 --stamp end --time-zone Europe/Vienna")
    static final class Check implements Callable<Integer> {
        @Parameters(paramLabel = "FILE", description = "A table of readings, NEM12 or Green Button.")
        private Path file;

        @Mixin
        private MeterFlags flags;

        @Option(names = "--json", description = "Print JSON in place of text.")
        private boolean json;

        @Spec
        private CommandSpec spec;

        @Override
        public Integer call() {
            MeterOptions options = Json.read(Json.writeBytes(flags.values()), MeterOptions.class);
            MeterSummary summary =
                    MeterFile.read(InputFile.of(file), options, null).summary();
            spec.commandLine()
                    .getOut()
                    .println(
                            json
                                    ? Json.write(summary)
                                    : text(Json.mapper().valueToTree(summary)).stripTrailing());
            warnings(Json.mapper().valueToTree(summary))
                    .forEach(spec.commandLine().getErr()::println);
            return ExitCode.DONE;
        }
    }

    private static Stream<String> warnings(JsonNode summary) {
        return summary.path("warnings").valueStream().map(warning -> "Warning: " + warning.asString());
    }

    /** Empty for the answer of a WAM that does not tell. */
    private static String understood(JsonNode understood) {
        return understood.isObject()
                ? String.join(
                                "\n",
                                Json.readLenient(Json.writeBytes(understood), Understood.class)
                                        .lines()) + "\n\n"
                : "";
    }

    private static String text(JsonNode summary) {
        List<JsonNode> gaps = summary.path("gaps").valueStream().toList();
        String[] columns = Stream.of(
                        "prosumers",
                        "readings",
                        "missing",
                        "repeated",
                        "estimated",
                        "importKwh",
                        "exportKwh",
                        "sharedImportKwh",
                        "sharedExportKwh",
                        "from",
                        "to")
                .filter(name -> !name.startsWith("shared") || summary.hasNonNull(name))
                .filter(name -> !name.equals("estimated") || summary.path(name).asInt(0) > 0)
                .toArray(String[]::new);
        return understood(summary.path("understood"))
                + TextTable.of(List.of(summary), columns)
                + (gaps.isEmpty()
                        ? "No gaps.\n"
                        : "\nGaps (" + gaps.size() + " of " + summary.get("gapCount") + "):\n"
                                + TextTable.of(gaps, "prosumer", "from", "to", "line"))
                + summary.path("notes")
                        .valueStream()
                        .map(note -> TextTable.cell(note) + "\n")
                        .collect(Collectors.joining());
    }
}

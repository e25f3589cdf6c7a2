package org.commonwatt.cli.admin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

/** What every command that calls a WAM shares: how to reach it, and how to print. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
abstract class AdminCommand implements Callable<Integer> {
    @Option(names = "--wam", order = 100, paramLabel = "URL", description = "The WAM's address. Or COMMONWATT_WAM_URL.")
    private @Nullable String url;

    @Option(
            names = "--key-file",
            order = 101,
            paramLabel = "FILE",
            description = "Holds your key. Or COMMONWATT_KEY_FILE, or the key itself in COMMONWATT_KEY.")
    private @Nullable String keyFile;

    @Option(
            names = "--ca-file",
            order = 102,
            paramLabel = "PEM",
            description = "Certificates to trust for the WAM. Or COMMONWATT_CA_FILE.")
    private @Nullable String caFile;

    @Option(names = "--json", order = 103, description = "Print JSON in place of text.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    private int exitCode = ExitCode.DONE;

    abstract void run(WamApi wam);

    @Override
    public final Integer call() {
        String address = Credentials.wamUrl(url != null ? url : System.getenv("COMMONWATT_WAM_URL"));
        String key = keyFile != null
                ? Credentials.key(keyFile, null)
                : Credentials.key(System.getenv("COMMONWATT_KEY_FILE"), System.getenv("COMMONWATT_KEY"));
        String trusted = caFile != null ? caFile : System.getenv().getOrDefault("COMMONWATT_CA_FILE", "");
        run(new WamApi(
                HttpClients.builder(trusted.isEmpty() ? null : Path.of(trusted)).build(), address, key));
        return exitCode;
    }

    /** Prints the result, in the form that was asked for. */
    final void print(Object result, String text) {
        spec.commandLine().getOut().println(json ? Json.write(result) : text.stripTrailing());
    }

    final void printAsItIs(String text) {
        spec.commandLine().getOut().print(text);
    }

    final void note(String text) {
        spec.commandLine().getErr().println(text);
    }

    final void fail() {
        exitCode = ExitCode.FAILED;
    }

    final boolean given(String... options) {
        return Stream.of(options).anyMatch(spec.commandLine().getParseResult()::hasMatchedOption);
    }

    /** Prints new keys. One that was saved is not shown; one that could not be is, and the command fails. */
    final void printKeys(String heading, List<JsonNode> keys) {
        keys.stream().filter(key -> key.has("unsaved")).forEach(key -> {
            note(key.get("unsaved").asString());
            fail();
        });
        boolean shown = keys.stream().anyMatch(key -> key.has("key"));
        print(
                keys,
                heading + "\n"
                        + (keys.isEmpty()
                                ? "No new keys."
                                : TextTable.sparse(keys, "id", "role", "communities", "prosumers", "file", "key")));
        if (shown) {
            note("Keep what stands under 'key' now: it cannot be shown again.");
        }
    }

    static Rules rules(WamApi wam) {
        return WamApi.as(wam.get("/market"), Rules.class);
    }

    /** The community that was named, or else the only one of the caller's key. */
    static String community(WamApi wam, @Nullable String named) {
        if (named != null) {
            return named;
        }
        JsonNode own = wam.get("/keys/self").get("communities");
        if (own.size() != 1) {
            throw new BadInputException("--community", "is needed, since your key is not for exactly one community");
        }
        return own.get(0).asString();
    }

    /** Sends a change. Faults that the WAM finds in it are moved to the option or line that they came from. */
    static JsonNode send(WamApi wam, String method, String path, Object body, Places places) {
        try {
            return wam.send(method, path, body);
        } catch (RefusedException e) {
            throw new RefusedException(
                    e.status(),
                    e.reason(),
                    String.valueOf(e.getMessage()),
                    e.faults().stream()
                            .map(fault -> new Fault(places.of(fault.place()), fault.cause()))
                            .toList());
        }
    }

    /** Downloads to the file of {@code --out}, which appears only once it is whole, and which only its owner can read. */
    static void save(WamApi wam, String path, Path out) {
        if (Files.isDirectory(out)) {
            throw new BadInputException("--out " + out, "is a folder; name a file");
        }
        try {
            Path draft =
                    Files.createTempFile(requireNonNull(out.toAbsolutePath().getParent()), ".partial-", null);
            try {
                try (OutputStream file = Files.newOutputStream(draft)) {
                    wam.download(path, file);
                }
                Files.move(draft, out, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new BadInputException("--out " + out, "cannot be written: " + e);
        }
    }

    static Places places(Map<String, String> optionsByPath) {
        Places places = new Places();
        optionsByPath.forEach(places::put);
        return places;
    }
}

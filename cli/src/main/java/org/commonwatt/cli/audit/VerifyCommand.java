package org.commonwatt.cli.audit;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.market.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks an export. */
@Command(
        name = "verify",
        description = "Check an audit export offline: its chain and signatures, every price step, and every outcome.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  commonwatt audit verify audit.jsonl",
            "  commonwatt audit verify audit.jsonl --public-key market.pub --receipt state/receipts.jsonl",
            "",
            "docs/audit.md says what this proves."
        })
public final class VerifyCommand implements Callable<Integer> {
    private static final Pattern KEY = Pattern.compile("MCowBQYDK2VwAyEA[\\w+/-]{43}");

    @Parameters(paramLabel = "FILE", description = "The export.")
    private Path file;

    @Option(
            names = {"--public-key", "--key"},
            paramLabel = "KEY",
            description = "The market's public key, or a file that holds it. Repeat it if the key has changed.")
    private List<String> publicKeys = new ArrayList<>();

    @Option(
            names = "--receipt",
            paramLabel = "FILE",
            description = "An agent's receipts. The export must agree with them, and reach the newest.")
    private List<Path> receiptFiles = new ArrayList<>();

    @Option(
            names = "--allow-lost",
            description = "Pass receipts of clearings that the log says a restore has lost, and list those clearings.")
    private boolean allowLost;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Set<String> pinned = publicKeys.stream().map(VerifyCommand::key).collect(Collectors.toSet());
        PrintWriter out = spec.commandLine().getOut();
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
            ReceiptCheck receipts = new ReceiptCheck(allowLost);
            receiptFiles.forEach(receipts::read);
            print(new Verifier(pinned, receipts).verify(lines), !pinned.isEmpty(), out);
            if (!receipts.lost().isEmpty()) {
                out.println("  Lost       in a restore, although they have receipts: clearings "
                        + receipts.lost().stream().map(String::valueOf).collect(Collectors.joining(", ")));
            }
            return ExitCode.DONE;
        } catch (AuditFailure e) {
            out.println("FAILED at " + e.getMessage());
            return ExitCode.FAILED;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static void print(Verifier.Report report, boolean pinned, PrintWriter out) {
        out.println("Verified records " + report.seal().first() + " to "
                + report.seal().last() + ".");
        String outcomes = report.outcomes().entrySet().stream()
                .map(one -> one.getValue() + " " + one.getKey())
                .collect(Collectors.joining(", "));
        out.println("  Clearings  " + (outcomes.isEmpty() ? "none" : outcomes)
                + (report.toleranceKw() > 0 ? "; tolerance at most " + report.toleranceKw() + " kW" : ""));
        if (report.partial() > 0) {
            out.println("             " + report.partial()
                    + " more began before this export, and had only their chain and signature checked");
        }
        if (report.settlements() > 0) {
            out.println("  Settled    " + report.settlements() + " times from meter readings");
        }
        out.println("  Signed by  " + String.join(", ", report.keys()));
        if (report.receipts() > 0) {
            out.println("  Receipts   agree, for " + report.receipts() + " of the clearings");
        } else if (!pinned) {
            out.println(
                    "No key was pinned, so this shows only that the export is consistent. Give --public-key or --receipt.");
        }
    }

    /** Takes the key as the WAM shows it, or a file with that or with a PEM block. */
    private static String key(String given) {
        try {
            Matcher key = KEY.matcher(
                    KEY.matcher(given).matches()
                            ? given
                            : Files.readString(Path.of(given), StandardCharsets.ISO_8859_1));
            if (key.find()) {
                return key.group().replace('+', '-').replace('/', '_');
            }
            throw new BadInputException("--public-key", given + " holds no Ed25519 public key");
        } catch (IOException e) {
            throw new BadInputException(
                    "--public-key", given + " is neither an Ed25519 public key nor a file that can be read");
        }
    }

    static BadInputException unreadable(Path file, IOException e) {
        return new BadInputException(
                file.toString(),
                e instanceof NoSuchFileException ? "there is no such file" : "cannot be read: " + e.getMessage());
    }
}

package org.commonwatt.agent.home;

import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.HttpClients;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code commonwatt agent}. */
final class AgentOptions {
    private static final int MAX_HOURS = 31 * 24;

    @Parameters(
            arity = "0..1",
            paramLabel = "HOME.json",
            defaultValue = "${env:COMMONWATT_HOME_FILE}",
            description = "The private file. Its content never leaves this machine.")
    @Nullable
    Path homeFile;

    @Option(
            names = "--node",
            paramLabel = "URL",
            split = ",",
            defaultValue = "${env:COMMONWATT_NODE}",
            description = "A node of the community. Repeat it for replicas.")
    @Nullable
    List<String> nodes;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            defaultValue = "${env:COMMONWATT_KEY_FILE}",
            description = "Holds the prosumer's or gateway's key. Without it, COMMONWATT_KEY does.")
    @Nullable
    Path keyFile;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            defaultValue = "${env:COMMONWATT_CA_FILE}",
            description = "PEM certificates to trust in place of the JVM's.")
    @Nullable
    Path caFile;

    @Option(
            names = "--market-key",
            paramLabel = "KEY",
            defaultValue = "${env:COMMONWATT_MARKET_KEY}",
            description = "The market's public key. Default: the first that is seen.")
    @Nullable
    String marketKey;

    @Option(
            names = "--state",
            paramLabel = "DIR",
            defaultValue = "${env:COMMONWATT_STATE}",
            description = "Keeps the receipts, the last outcome seen, a battery's charge and the market's key.")
    @Nullable
    Path state;

    @Option(
            names = "--webhook",
            paramLabel = "URL",
            defaultValue = "${env:COMMONWATT_WEBHOOK}",
            description = "Also POST each line to this loopback or private address.")
    @Nullable
    URI webhook;

    @Option(
            names = "--public-webhook",
            defaultValue = "${env:COMMONWATT_PUBLIC_WEBHOOK:-false}",
            description = "Let the webhook have any address.")
    boolean publicWebhook;

    @Option(
            names = "--standing",
            paramLabel = "HOURS",
            defaultValue = "${env:COMMONWATT_STANDING}",
            description = "Fetch missed awards, leave bids for the coming hours, and exit. Needs --state.")
    @Nullable
    Integer standingHours;

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy",
            defaultValue = "${env:COMMONWATT_DATE_ORDER}",
            description = "For a forecast that does not show whether 03/04/2026 is in April.")
    TableOptions.@Nullable DateOrder dateOrder;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            defaultValue = "${env:COMMONWATT_DECIMAL}",
            description = "For a forecast that does not show its decimal mark.")
    TableOptions.@Nullable Decimal decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            defaultValue = "${env:COMMONWATT_ENCODING}",
            description = "For files that are neither Unicode nor Windows-1252.")
    @Nullable
    Charset encoding;

    TableOptions tableOptions() {
        return new TableOptions(decimal, encoding, dateOrder, null);
    }

    Path homeFile() {
        if (homeFile == null) {
            throw new BadInputException(
                    "HOME.json", "is missing; name the private file, which may be as short as {\"demandKw\": 1.2}");
        }
        return homeFile;
    }

    AgentSettings settings() {
        if (nodes == null || nodes.isEmpty()) {
            throw new BadInputException("--node", "is missing; give the address of your community's node");
        }
        String key = keyFile == null
                ? System.getenv("COMMONWATT_KEY")
                : InputFile.of(keyFile).text(TableOptions.DETECT, 1000);
        if (key == null) {
            throw new BadInputException("--key-file", "is missing; give it, or set COMMONWATT_KEY");
        }
        if (standingHours != null && (standingHours < 1 || standingHours > MAX_HOURS)) {
            throw new BadInputException(
                    "--standing", "must be from 1 to " + MAX_HOURS + " hours, not " + standingHours);
        }
        if (standingHours != null && state == null) {
            throw new BadInputException("--standing", "needs --state, to know which awards the home has had");
        }
        if (marketKey != null && !marketKey.matches("[\\w-]{59}")) {
            throw new BadInputException(
                    "--market-key", "must be the market's public key, 59 characters that start with MCow");
        }
        return new AgentSettings(
                nodes.stream()
                        .map(node -> URI.create(HttpClients.address(node.strip(), "--node")))
                        .toList(),
                key.strip());
    }
}

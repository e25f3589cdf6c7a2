package org.commonwatt.cli.admin;

import java.io.Console;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.UUID;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TypedTime;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "clear",
        description = "Clear one interval now, and wait for the outcome. Exits with 1 unless it cleared.",
        footer = {
            "  commonwatt market clear",
            "  commonwatt market clear --interval 2030-06-01T14:00 --idempotency-key run-17"
        })
final class MarketClear extends AdminCommand {
    /** The WAM ends every clearing by its deadline; this allows for storing the outcome. */
    private static final Duration GRACE = Duration.ofSeconds(60);

    @Option(
            names = "--interval",
            paramLabel = "TIME",
            description = "The interval's start. Default: the next that has no clearing.")
    private @Nullable String interval;

    @Option(
            names = "--idempotency-key",
            paramLabel = "TEXT",
            description = "A repeat with the same text gives the same clearing.")
    private @Nullable String idempotencyKey;

    @Option(names = "--yes", description = "On a terminal, do not ask about an interval more than a day from now.")
    private boolean yes;

    @Override
    void run(WamApi wam) {
        String key = idempotencyKey != null ? idempotencyKey : UUID.randomUUID().toString();
        if (!key.matches("[!-~]([ -~]*[!-~])?")) {
            throw new BadInputException("--idempotency-key", "must be printable ASCII, with no space at either end");
        }
        Rules rules = rules(wam);
        ZoneId zone = rules.profile().zone();
        Instant start = interval == null ? null : TypedTime.instant(interval, zone, "--interval");
        Console terminal = FarOffQuestion.terminal().orElse(null);
        if (start != null
                && !yes
                && terminal != null
                && !FarOffQuestion.allows(
                        start.atZone(zone), Instant.now(), question -> terminal.readLine("%s", question))) {
            note("Nothing was cleared.");
            fail();
            return;
        }
        String body = Json.write(start == null ? Map.of() : Map.of("intervalStart", start));
        long id = wam.send(
                        "/clearings",
                        request -> request.header("Idempotency-Key", key)
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString(body)))
                .get("id")
                .asLong();
        note("Waiting for clearing " + id);
        JsonNode clearing = Polling.until(
                rules.schedule().window().plus(GRACE),
                () -> wam.get("/clearings/" + id),
                found -> !found.get("status").asString().equals("running"));
        print(clearing, MarketHistory.detail(clearing));
        if (!clearing.get("status").asString().equals("cleared")) {
            fail();
        }
    }
}

package org.commonwatt.cli.admin;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "follow",
        description = "Have the WAM fetch a tariff's prices from an address every day, and wait for the first fetch.",
        footer = "  commonwatt tariff follow spot --address-file entsoe.url --buy-markup 0.18 --sell-markup -0.01")
final class TariffFollow extends AdminCommand {
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    @Parameters(paramLabel = "NAME", description = "The tariff, which is created if it is new.")
    private String name;

    @Mixin
    private AddressFlags address;

    @Option(
            names = "--due-by",
            paramLabel = "HH:MM",
            description = "Warn from this time, on the market's clock, while tomorrow is missing. Default: 17:00.")
    private @Nullable String dueBy;

    @Mixin
    private SeriesFlags terms;

    @Mixin
    private PriceFlags reading;

    @Mixin
    private ReadOptions readOptions;

    @Override
    void run(WamApi wam) {
        if (given("--encoding")) {
            throw new BadInputException("--encoding", "is for files; an answer must be Unicode or Windows-1252");
        }
        Map<String, @Nullable Object> spec = new HashMap<>();
        spec.put("address", address.read());
        spec.put("dueBy", dueBy == null ? null : TypedTime.timeOfDay(dueBy, "--due-by"));
        spec.put("fixedSellPrice", terms.fixedSellPrice);
        spec.put("reading", reading.options(readOptions.tableOptions()));
        spec.put("buyMarkup", terms.buyMarkup);
        spec.put("sellMarkup", terms.sellMarkup);
        spec.put("from", StartTime.ifGiven(terms.from, rules(wam).profile().zone(), "--from"));
        spec.values().removeIf(Objects::isNull);
        Map<String, String> options = Map.of(
                "address", address.option(),
                "fixedSellPrice", "--fixed-sell",
                "reading.unit", "--unit",
                "markups", "--buy-markup and --sell-markup",
                "name", "NAME",
                "from", "--from");
        JsonNode feed = send(wam, "PUT", path(name), spec, places(options));
        if (terms.fixedSellPrice == null) {
            note(SeriesFlags.BOTH_SIDES);
        }
        report(this, wam, name, feed.path("attemptedAt"), feed);
    }

    private static String path(String tariff) {
        return TariffCommand.path(tariff) + "/feed";
    }

    /** Waits for an attempt after {@code before}, and fails the command unless that succeeds. */
    private static void report(AdminCommand command, WamApi wam, String tariff, JsonNode before, JsonNode known) {
        JsonNode feed = Polling.until(
                PATIENCE,
                () -> wam.items("/price-feeds").stream()
                        .filter(one -> one.get("tariff").asString().equals(tariff))
                        .findFirst()
                        .orElse(known),
                one -> !one.path("attemptedAt").equals(before));
        command.print(feed, summary(feed));
        if (feed.path("attemptedAt").equals(before)) {
            command.note("The fetch has not ended yet. 'commonwatt tariff list' will show how it went.");
            command.fail();
        } else if (feed.get("failures").asInt() > 0) {
            command.fail();
        }
    }

    /** Adds its {@code feed} to each tariff that has one. */
    static List<JsonNode> withFeeds(WamApi wam, List<JsonNode> tariffs) {
        for (JsonNode feed : wam.items("/price-feeds")) {
            tariffs.stream()
                    .filter(tariff -> tariff.get("name").equals(feed.get("tariff")))
                    .forEach(tariff -> ((ObjectNode) tariff).set("feed", feed));
        }
        return tariffs;
    }

    static String summary(JsonNode feed) {
        StringBuilder text =
                new StringBuilder("It follows " + feed.get("origin").asString() + ".\n");
        if (feed.has("outcome")) {
            text.append("At " + feed.get("attemptedAt").asString() + ": "
                    + feed.get("outcome").asString() + "\n");
        }
        text.append("The next fetch is at " + feed.get("nextAttemptAt").asString() + ".\n");
        if (feed.has("missing")) {
            text.append("Warning: " + feed.at("/missing/summary").asString() + "\n");
        }
        return text.toString();
    }

    @Command(
            name = "fetch",
            description = "Have the WAM fetch a tariff's prices from its address now.",
            footer = "  commonwatt tariff fetch spot")
    static final class Fetch extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "The tariff.")
        private String name;

        @Override
        void run(WamApi wam) {
            JsonNode feed = wam.send("POST", path(name) + "/fetch", null);
            report(this, wam, name, feed.path("attemptedAt"), feed);
        }
    }

    @Command(
            name = "unfollow",
            description = "Forget a tariff's address. Its prices stay.",
            footer = "  commonwatt tariff unfollow spot")
    static final class Unfollow extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "The tariff.")
        private String name;

        @Override
        void run(WamApi wam) {
            wam.send("DELETE", path(name), null);
            print(Map.of("unfollowed", name), "Tariff " + FaultList.quote(name) + " follows no address now.");
        }
    }
}

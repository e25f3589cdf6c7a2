package org.commonwatt.cli.admin;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "history",
        description = "List the latest clearings, or show one.",
        footer = {"  commonwatt market history --last 96", "  commonwatt market history 17 --json"})
final class MarketHistory extends AdminCommand {
    private static final int PAGE = 1000;

    @Parameters(paramLabel = "ID", arity = "0..1", description = "Show this clearing in full.")
    private @Nullable Long id;

    @Option(names = "--last", paramLabel = "N", description = "How many to list. Default: ${DEFAULT-VALUE}.")
    private int last = 20;

    @Override
    void run(WamApi wam) {
        if (id != null) {
            JsonNode clearing = wam.get("/clearings/" + id);
            print(clearing, detail(clearing));
            return;
        }
        if (last < 1) {
            throw new BadInputException("--last", "must be 1 or more, not " + last);
        }
        List<JsonNode> clearings = new ArrayList<>();
        for (String cursor = ""; cursor != null && clearings.size() < last; ) {
            JsonNode page = wam.get("/clearings?limit=" + Math.min(PAGE, last - clearings.size()) + cursor);
            page.get("items").forEach(clearings::add);
            cursor = page.hasNonNull("next")
                    ? "&cursor=" + WamApi.encode(page.get("next").asString())
                    : null;
        }
        print(clearings, summary(clearings));
    }

    private static String summary(List<JsonNode> clearings) {
        return TextTable.sparse(
                clearings,
                "id",
                "intervalStart",
                "status",
                "onDemand",
                "rounds",
                "balancePrice",
                "exclusionCount",
                "reason",
                "rehearsal",
                "voidReason");
    }

    static String detail(JsonNode clearing) {
        return summary(List.of(clearing))
                + part(clearing, "communities", "community", "members", "basePrice", "sharingPrice", "netExportKw")
                + part(clearing, "lines", "fromBus", "toBus", "limitKw", "flowKw", "congestionPrice")
                + part(clearing, "constraints", "constraint", "limitKw", "flowKw", "congestionPrice")
                + part(clearing, "exclusions", "community", "prosumer", "reason", "standingBid", "detail");
    }

    private static String part(JsonNode clearing, String name, String... fields) {
        List<JsonNode> items = clearing.path(name).valueStream().toList();
        return items.isEmpty() ? "" : "\nIts " + name + ":\n" + TextTable.of(items, fields);
    }
}

package org.commonwatt.cli.admin;

import java.time.ZoneId;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "prices",
        description = "Show a member's own prices and charges, interval by interval. Its own key will do.",
        footer = "  commonwatt member prices m-012 --from 2030-06-01 --to 2030-06-02")
final class MemberPrices extends MemberCommand.InCommunity {
    @Parameters(paramLabel = "ID", description = "The prosumer.")
    private String id;

    @Option(names = "--from", paramLabel = "TIME", description = "Default: now.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "At most 32 days later. Default: one day later.")
    private @Nullable String to;

    @Override
    void runIn(WamApi wam, String community) {
        ZoneId zone = rules(wam).profile().zone();
        JsonNode prices = wam.get(path(community) + "/" + WamApi.encode(id) + "/prices?"
                + (from == null ? "" : "from=" + TypedTime.instant(from, zone, "--from") + "&")
                + (to == null ? "" : "to=" + TypedTime.instant(to, zone, "--to")));
        print(
                prices,
                "Named tariffs:\n"
                        + TextTable.of(prices.get("tariffs").valueStream().toList(), "tariff", "start", "end") + "\n"
                        + TextTable.sparse(
                                prices.get("intervals").valueStream().toList(),
                                "start",
                                "tariff",
                                "buyPrice",
                                "sellPrice",
                                "chargeOnBought",
                                "chargeOnSold",
                                "missing"));
    }
}

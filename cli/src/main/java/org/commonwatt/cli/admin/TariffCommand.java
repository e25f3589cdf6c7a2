package org.commonwatt.cli.admin;

import java.util.List;
import java.util.Map;
import org.commonwatt.table.FaultList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The market operator's commands for named tariffs. */
@Command(
        name = "tariff",
        description =
                "Set, list, show and remove the named tariffs that members can have, or let one follow an address.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            TariffSet.class,
            TariffFollow.class,
            TariffFollow.Fetch.class,
            TariffFollow.Unfollow.class,
            TariffCommand.Listing.class,
            TariffCommand.Show.class,
            TariffCommand.Remove.class
        },
        footer = {"", "The guide is docs/market.md."})
public final class TariffCommand {
    private TariffCommand() {}

    static String path(String name) {
        return "/tariffs/" + WamApi.encode(name);
    }

    /** A tariff's versions, and how far its series reaches. */
    static String summary(JsonNode tariff) {
        StringBuilder text =
                new StringBuilder("Tariff " + FaultList.quote(tariff.get("name").asString())
                        + ". Members, past and present: " + tariff.get("members") + ".\n");
        for (JsonNode version : tariff.get("versions")) {
            text.append("From ").append(StartTime.text(version.path("start")));
            if (version.has("periods")) {
                text.append(", by time of day:\n")
                        .append(TextTable.of(
                                version.get("periods").valueStream().toList(), "from", "buyPrice", "sellPrice"));
            } else {
                text.append(", its series with markups of " + TextTable.cell(version.get("buyMarkup")) + " on buy and "
                        + TextTable.cell(version.get("sellMarkup")) + " on sell.\n");
            }
        }
        JsonNode last = tariff.path("lastPrice");
        if (!last.isMissingNode()) {
            text.append("Dated prices: " + tariff.get("priceCount") + ". The last "
                    + (last.has("end") ? "ends at " + last.get("end").asString() : "has no end") + ".\n");
        } else if (tariff.get("versions").valueStream().anyMatch(version -> !version.has("periods"))) {
            text.append("Its series has no prices yet.\n");
        }
        return text + (tariff.has("feed") ? TariffFollow.summary(tariff.get("feed")) : "");
    }

    @Command(name = "list", description = "List the named tariffs.", footer = "  commonwatt tariff list")
    static final class Listing extends AdminCommand {
        @Override
        void run(WamApi wam) {
            List<JsonNode> tariffs = TariffFollow.withFeeds(wam, wam.items("/tariffs"));
            print(
                    tariffs,
                    tariffs.isEmpty()
                            ? "None."
                            : String.join(
                                    "\n",
                                    tariffs.stream().map(TariffCommand::summary).toList()));
        }
    }

    @Command(
            name = "show",
            description = "Show a tariff, with a period's dated prices before markups.",
            footer = "  commonwatt tariff show spot --month 2030-06")
    static final class Show extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "The tariff.")
        private String name;

        @Mixin
        private PeriodOptions period;

        @Override
        void run(WamApi wam) {
            JsonNode tariff =
                    wam.get(path(name) + "?" + period.query(rules(wam).profile().zone()));
            TariffFollow.withFeeds(wam, List.of(tariff));
            String prices =
                    TextTable.of(tariff.get("prices").valueStream().toList(), "start", "end", "buyPrice", "sellPrice");
            print(tariff, summary(tariff) + (tariff.has("lastPrice") ? "\nIn the period:\n" + prices : ""));
        }
    }

    @Command(
            name = "remove",
            description = "Remove a tariff that no member has, had or will have.",
            footer = "  commonwatt tariff remove spot")
    static final class Remove extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "The tariff.")
        private String name;

        @Override
        void run(WamApi wam) {
            wam.send("DELETE", path(name), null);
            print(Map.of("removed", name), "Removed tariff " + FaultList.quote(name) + ".");
        }
    }
}

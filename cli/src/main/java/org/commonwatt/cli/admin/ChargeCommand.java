package org.commonwatt.cli.admin;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.table.TypedTime;
import org.commonwatt.wam.registry.ChargeSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The market operator's commands for charges on shared energy. */
@Command(
        name = "charge",
        description = "Set, list and end charges on shared energy.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {ChargeCommand.Save.class, ChargeCommand.Listing.class, ChargeCommand.End.class},
        footer = {"", "The guide is docs/market.md."})
public final class ChargeCommand {
    private ChargeCommand() {}

    @Command(
            name = "list",
            description = "List all charges, past and coming ones too.",
            footer = "  commonwatt charge list")
    static final class Listing extends AdminCommand {
        @Override
        void run(WamApi wam) {
            list(this, wam);
        }
    }

    static void list(AdminCommand command, WamApi wam) {
        List<JsonNode> charges = wam.items("/charges");
        command.print(charges, TextTable.of(charges, "name", "on", "perKwh", "recipient", "start", "end"));
    }

    @Command(
            name = "set",
            description = "Add a charge on each shared kWh, or change one from a time on.",
            footer = {
                "  commonwatt charge set grid-fee --on bought --per-kwh 0.04 --from 2030-01-01",
                "  commonwatt charge set grid-fee --on bought --per-kwh 0.05 --from 2031-01-01 \\",
                "      --replace"
            })
    static final class Save extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "The charge, as statements show it.")
        private String name;

        @Option(
                names = "--on",
                required = true,
                paramLabel = "bought|sold",
                description = "What a member buys from its community, or sells to it.")
        private ChargeSpec.Energy on;

        @Option(names = "--per-kwh", required = true, paramLabel = "PRICE", description = "In the market's currency.")
        private double perKwh;

        @Option(names = "--recipient", paramLabel = "ACCOUNT", description = "To whom it is owed. Default: its name.")
        private @Nullable String recipient;

        @Option(
                names = "--from",
                required = true,
                paramLabel = "TIME",
                description = "When it begins. Or 'now', or 'beginning' for all past intervals too.")
        private String from;

        @Option(names = "--to", paramLabel = "TIME", description = "When it ends. Default: never.")
        private @Nullable String to;

        @Option(
                names = "--replace",
                description = "Take the place of a charge of this name, where their dates overlap.")
        private boolean replace;

        @Override
        void run(WamApi wam) {
            ZoneId zone = rules(wam).profile().zone();
            ChargeSpec charge = new ChargeSpec(
                    name,
                    on,
                    perKwh,
                    recipient,
                    StartTime.of(from, zone, "--from"),
                    to == null ? null : TypedTime.instant(to, zone, "--to"));
            send(
                    wam,
                    "POST",
                    "/charges",
                    Map.of("charges", List.of(charge), "replace", replace),
                    places(Map.of(
                            "charges[0]", "--from",
                            "charges[0].name", "NAME",
                            "charges[0].perKwh", "--per-kwh",
                            "charges[0].recipient", "--recipient",
                            "charges[0].end", "--to")));
            list(this, wam);
        }
    }

    @Command(
            name = "end",
            description = "End a charge. Earlier intervals keep it.",
            footer = "  commonwatt charge end grid-fee --from 2032-01-01")
    static final class End extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "The charge.")
        private String name;

        @Option(
                names = "--from",
                paramLabel = "TIME",
                description = "From when it is no longer owed; 'beginning' removes it altogether. Default: now.")
        private @Nullable String from;

        @Override
        void run(WamApi wam) {
            Instant end = StartTime.ifGiven(from, rules(wam).profile().zone(), "--from");
            wam.send("DELETE", "/charges/" + WamApi.encode(name) + (end == null ? "" : "?from=" + end), null);
            list(this, wam);
        }
    }
}

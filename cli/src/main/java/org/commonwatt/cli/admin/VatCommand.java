package org.commonwatt.cli.admin;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TypedTime;
import org.commonwatt.wam.registry.VatSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** The market operator's commands for VAT on shared energy. */
@Command(
        name = "vat",
        description = "Set, list and end the VAT on shared energy and its charges.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {VatCommand.Save.class, VatCommand.Listing.class, VatCommand.End.class},
        footer = {"", "The guide is docs/settlement.md."})
public final class VatCommand {
    private VatCommand() {}

    private static void list(AdminCommand command, WamApi wam) {
        List<JsonNode> periods = wam.items("/vat");
        command.print(periods, TextTable.of(periods, "percent", "charges", "sellers", "start", "end"));
    }

    @Command(name = "list", description = "List the VAT, past and coming too.", footer = "  commonwatt vat list")
    static final class Listing extends AdminCommand {
        @Override
        void run(WamApi wam) {
            list(this, wam);
        }
    }

    @Command(
            name = "set",
            description = "Set the VAT from a time on. What is left out stays as it is at that time.",
            footer = {
                "  commonwatt vat set --percent 20 --charge grid-fee --from 2030-01-01",
                "  commonwatt vat set --seller m-003 --seller m-012 --from 2030-07-01 --replace"
            })
    static final class Save extends AdminCommand {
        @Option(names = "--percent", paramLabel = "RATE", description = "On what members buy from their community.")
        private @Nullable Double percent;

        @Option(
                names = "--charge",
                paramLabel = "NAME",
                description = "A charge that carries it too. Repeat it for each, or give '' for none.")
        private @Nullable List<String> charges;

        @Option(
                names = "--seller",
                paramLabel = "ID",
                description = "A member who is registered for VAT, and is paid it on what it sells. Likewise.")
        private @Nullable List<String> sellers;

        @Option(
                names = "--from",
                required = true,
                paramLabel = "TIME",
                description = "When it begins. Or 'now', or 'beginning' for all past intervals too.")
        private String from;

        @Option(names = "--to", paramLabel = "TIME", description = "When it ends. Default: never.")
        private @Nullable String to;

        @Option(names = "--replace", description = "Take the place of VAT that is set for these dates.")
        private boolean replace;

        @Override
        void run(WamApi wam) {
            ZoneId zone = rules(wam).profile().zone();
            Instant start = StartTime.of(from, zone, "--from");
            VatSpec held = wam.items("/vat").stream()
                    .map(one -> WamApi.as(one, VatSpec.class))
                    .filter(one -> (one.start() == null || !one.start().isAfter(start))
                            && (one.end() == null || one.end().isAfter(start)))
                    .findFirst()
                    .orElseGet(this::first);
            VatSpec vat = new VatSpec(
                    percent != null ? percent : held.percent(),
                    names(charges, held.charges()),
                    names(sellers, held.sellers()),
                    start,
                    to == null ? null : TypedTime.instant(to, zone, "--to"));
            send(
                    wam,
                    "POST",
                    "/vat",
                    Map.of("vat", List.of(vat), "replace", replace),
                    places(Map.of(
                            "vat[0]", "--from",
                            "vat[0].percent", "--percent",
                            "vat[0].charges", "--charge",
                            "vat[0].sellers", "--seller",
                            "vat[0].end", "--to")));
            list(this, wam);
        }

        private VatSpec first() {
            if (percent == null) {
                throw new BadInputException("--percent", "is needed, since no VAT is set for that time");
            }
            return new VatSpec(percent, null, null, null, null);
        }

        private static @Nullable List<String> names(@Nullable List<String> given, @Nullable List<String> held) {
            return given == null
                    ? held
                    : given.stream().filter(name -> !name.isEmpty()).toList();
        }
    }

    @Command(
            name = "end",
            description = "End the VAT. Earlier intervals keep it.",
            footer = "  commonwatt vat end --from 2032-01-01")
    static final class End extends AdminCommand {
        @Option(
                names = "--from",
                paramLabel = "TIME",
                description = "From when it is no longer owed; 'beginning' removes it altogether. Default: now.")
        private @Nullable String from;

        @Override
        void run(WamApi wam) {
            Instant end = StartTime.ifGiven(from, rules(wam).profile().zone(), "--from");
            wam.send("DELETE", "/vat" + (end == null ? "" : "?from=" + end), null);
            list(this, wam);
        }
    }
}

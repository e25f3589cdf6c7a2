package org.commonwatt.cli.admin;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "tariff",
        description = "Change a member's tariff from a time on. Earlier intervals keep the earlier one.",
        footer = {
            "  commonwatt member tariff m-012 spot --from 2030-07-01",
            "  commonwatt member tariff m-012 --utility"
        })
final class MemberTariff extends MemberCommand.InCommunity {
    @Parameters(index = "0", paramLabel = "ID", description = "The prosumer.")
    private String id;

    @Parameters(index = "1", arity = "0..1", paramLabel = "TARIFF", description = "One of those in 'tariff list'.")
    private @Nullable String tariff;

    @Option(names = "--utility", description = "The market's utility, in place of a named tariff.")
    private boolean utility;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "When it takes effect; 'beginning' for all past intervals too. Default: now.")
    private @Nullable String from;

    static String text(JsonNode assignment) {
        String name = assignment.get("tariff").asString();
        return FaultList.quote(assignment.get("prosumer").asString()) + " has "
                + (name.isEmpty() ? "the market's utility" : "tariff " + FaultList.quote(name)) + " from "
                + StartTime.text(assignment.get("from"));
    }

    @Override
    void runIn(WamApi wam, String community) {
        if (utility == (tariff != null)) {
            throw new BadInputException("member tariff", "give either a tariff's name or --utility");
        }
        String name = Objects.requireNonNullElse(tariff, "");
        Instant start = StartTime.ifGiven(from, rules(wam).profile().zone(), "--from");
        JsonNode saved = send(
                wam,
                "PUT",
                path(community) + "/" + WamApi.encode(id) + "/tariff",
                start == null ? Map.of("tariff", name) : Map.of("tariff", name, "from", start),
                places(Map.of("tariff", "TARIFF", "from", "--from")));
        print(saved, text(saved) + ".");
    }
}

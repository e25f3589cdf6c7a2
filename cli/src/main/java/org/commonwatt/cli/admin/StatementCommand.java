package org.commonwatt.cli.admin;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** Prints what members are owed. */
@Command(
        name = "statement",
        description = "Show a community's or a member's statement for a period.",
        footer = {
            "  commonwatt statement --community north --month 2030-06",
            "  commonwatt statement --prosumer m-012 --from 2030-06-01 --to 2030-06-08 --csv"
        })
public final class StatementCommand extends AdminCommand {
    @Option(names = "--community", paramLabel = "ID", description = "Default: the one that your key is for.")
    private @Nullable String community;

    @Option(
            names = "--prosumer",
            paramLabel = "ID",
            description = "One member. Default: a household key's own, or else all.")
    private @Nullable String prosumer;

    @Option(
            names = "--household",
            paramLabel = "N",
            description = "Which of the households that have held the member's id, from 1. Default: the last.")
    private @Nullable Integer household;

    @Mixin
    private PeriodOptions period;

    @Option(names = "--per", paramLabel = "interval|day|month", description = "A member's lines. Default: day.")
    private @Nullable String per;

    @Option(names = "--csv", description = "Print CSV in place of text.")
    private boolean csv;

    StatementCommand() {}

    @Override
    void run(WamApi wam) {
        if (csv && given("--json")) {
            throw new BadInputException("--csv", "does not go with --json");
        }
        String member = prosumer != null ? prosumer : ownMember(wam);
        if (per != null && (member == null || !per.matches("interval|day|month"))) {
            throw new BadInputException("--per", "must be interval, day or month, and needs --prosumer");
        }
        if (household != null && member == null) {
            throw new BadInputException("--household", "needs --prosumer");
        }
        String path = "/communities/" + WamApi.encode(community(wam, community))
                + (member == null ? "" : "/members/" + WamApi.encode(member))
                + "/statement?" + period.query(rules(wam).profile().zone()) + (per == null ? "" : "&per=" + per)
                + (household == null ? "" : "&household=" + household);
        if (csv) {
            ByteArrayOutputStream table = new ByteArrayOutputStream();
            wam.download(path + "&format=csv", table);
            printAsItIs(table.toString(StandardCharsets.UTF_8));
        } else {
            JsonNode statement = wam.get(path);
            print(statement, StatementText.of(statement));
        }
    }

    private static @Nullable String ownMember(WamApi wam) {
        JsonNode own = wam.get("/keys/self").path("prosumers");
        return own.size() == 1 ? own.get(0).asString() : null;
    }
}

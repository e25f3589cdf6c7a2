package org.commonwatt.cli.admin;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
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
            "  commonwatt statement --prosumer ada --from 2030-06-01 --to 2030-06-08 --csv"
        })
public final class StatementCommand extends AdminCommand {
    @Option(names = "--community", paramLabel = "ID", description = "Default: the one that your key is for.")
    private @Nullable String community;

    @Option(
            names = "--prosumer",
            paramLabel = "ID",
            description = "One member. Default: a household key's own, or else all.")
    private @Nullable String prosumer;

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
        String path = "/communities/" + WamApi.encode(community(wam, community))
                + (member == null ? "" : "/members/" + WamApi.encode(member))
                + "/statement?" + period.query(rules(wam).profile().zone()) + (per == null ? "" : "&per=" + per);
        if (csv) {
            ByteArrayOutputStream table = new ByteArrayOutputStream();
            wam.download(path + "&format=csv", table);
            printAsItIs(table.toString(StandardCharsets.UTF_8));
        } else {
            JsonNode statement = wam.get(path);
            print(statement, text(statement));
        }
    }

    private static @Nullable String ownMember(WamApi wam) {
        JsonNode own = wam.get("/keys/self").path("prosumers");
        return own.size() == 1 ? own.get(0).asString() : null;
    }

    private static String text(JsonNode statement) {
        List<JsonNode> lines = Stream.concat(statement.path("lines").valueStream(), Stream.of(statement.get("totals")))
                .toList();
        Function<String, String> field = name -> TextTable.cell(statement.path(name));
        return "Statement of " + field.apply(statement.hasNonNull("prosumer") ? "prosumer" : "community")
                + " from " + field.apply("from") + " to " + field.apply("to") + ", in " + field.apply("currency")
                + ". Positive amounts are owed to the member.\n"
                + TextTable.sparse(
                        lines,
                        "label",
                        "intervals",
                        "missingReadings",
                        "apportionedReadings",
                        "awardedKwh",
                        "meteredKwh",
                        "sharing",
                        "payback",
                        "utility",
                        "total",
                        "saving",
                        "estimatedSaving")
                + (statement.hasNonNull("operator")
                        ? "\nThe operator's account:\n"
                                + TextTable.of(
                                        List.of(statement.get("operator")), "wideArea", "sharing", "payback", "total")
                        : "")
                + (statement.path("complete").asBoolean()
                        ? ""
                        : "\nNot final. Missing readings: " + statement.at("/totals/missingReadings")
                                + ". Clearings not booked yet: " + field.apply("unsettledClearings") + ".\n")
                + (statement.path("unclearedIntervals").asInt() == 0
                        ? ""
                        : "\nIntervals that did not clear, which the utility bills as usual: "
                                + field.apply("unclearedIntervals") + ".\n");
    }
}

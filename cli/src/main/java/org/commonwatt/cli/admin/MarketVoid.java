package org.commonwatt.cli.admin;

import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "void",
        description = "Take back a clearing, or those of a period: reverse their bills and free their intervals.",
        footer = {
            "  commonwatt market void 17 --reason 'Cleared for the wrong year'",
            "  commonwatt market void --month 2030-06 --rehearsals --reason 'Trial run'"
        })
final class MarketVoid extends AdminCommand {
    @Parameters(paramLabel = "ID", arity = "0..1", description = "The clearing, unless a period is given.")
    private @Nullable Long id;

    @Mixin
    private PeriodOptions period;

    @Option(names = "--rehearsals", description = "Only the period's rehearsals.")
    private boolean rehearsals;

    @Option(
            names = "--reason",
            required = true,
            paramLabel = "TEXT",
            description = "For the record. Members can read it.")
    private String reason;

    @Override
    void run(WamApi wam) {
        if ((id != null) == given("--month", "--from", "--to")) {
            throw new BadInputException("market void", "give either a clearing's id, or --month, or --from with --to");
        }
        if (id != null && rehearsals) {
            throw new BadInputException("--rehearsals", "goes with a period, not with an id");
        }
        String path = "/clearings/" + id + "/void";
        Map<String, Object> body = Map.of("reason", reason);
        if (id == null) {
            Interval span = period.span(rules(wam).profile().zone());
            path = "/voidings";
            body = Map.of("reason", reason, "from", span.start(), "to", span.end(), "onlyRehearsals", rehearsals);
        }
        JsonNode voided = send(wam, "POST", path, body, places(Map.of("reason", "--reason")));
        int count = voided.get("clearings").size();
        print(
                voided,
                id == null
                        ? "Clearings voided: " + count + "."
                        : "Clearing " + id
                                + (count == 0 ? " was void already." : " is void, and its interval is free."));
    }
}

package org.commonwatt.cli.admin;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "reprice",
        description = "Bill a period again after a corrected tariff or charge. Exits with 1 if an interval cannot be.",
        footer = "  commonwatt market reprice --month 2030-06 --reason 'The buy price was 3.0 for 0.30'")
final class MarketReprice extends AdminCommand {
    @Mixin
    private PeriodOptions period;

    @Option(names = "--reason", paramLabel = "TEXT", description = "For the audit log.")
    private String reason = "Corrected prices";

    @Override
    void run(WamApi wam) {
        if (!given("--month", "--from", "--to")) {
            throw new BadInputException("the period", "give either --month, or --from with --to");
        }
        Interval span = period.span(rules(wam).profile().zone());
        int repriced = 0;
        int unchanged = 0;
        List<JsonNode> unbilled = new ArrayList<>();
        for (String from = span.start().toString(); from != null; ) {
            JsonNode part = send(
                    wam,
                    "POST",
                    "/repricings",
                    Map.of("from", from, "to", span.end(), "reason", reason),
                    places(Map.of("reason", "--reason")));
            repriced += part.get("repricedIntervals").asInt();
            unchanged += part.get("unchangedIntervals").asInt();
            part.get("unbilled").forEach(unbilled::add);
            from = part.hasNonNull("next") ? part.get("next").asString() : null;
        }
        print(
                Map.of("repricedIntervals", repriced, "unchangedIntervals", unchanged, "unbilled", unbilled),
                "Intervals repriced: " + repriced + ". At these prices already: " + unchanged + ".\n"
                        + (unbilled.isEmpty()
                                ? ""
                                : "These cannot be billed so, and keep their bills:\n"
                                        + TextTable.of(unbilled, "from", "to", "reason")));
        if (!unbilled.isEmpty()) {
            fail();
        }
    }
}

package org.commonwatt.cli.admin;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "settlement",
        description = "Show or set whether margin and rent are kept or paid back, from the next clearing on.",
        footer = "  commonwatt market settlement --margin members --rent keep")
final class MarketSettlement extends AdminCommand {
    enum Receiver {
        KEEP,
        MEMBERS
    }

    @Option(names = "--margin", paramLabel = "keep|members", description = "The community operators' margin.")
    private @Nullable Receiver margin;

    @Option(names = "--rent", paramLabel = "keep|members", description = "The congestion rent.")
    private @Nullable Receiver rent;

    @Override
    void run(WamApi wam) {
        JsonNode rule = wam.get("/market/settlement");
        if (margin != null || rent != null) {
            rule = wam.send(
                    "PUT",
                    "/market/settlement",
                    Map.of("margin", word(margin, rule.get("margin")), "rent", word(rent, rule.get("rent"))));
        }
        print(rule, TextTable.of(List.of(rule), "margin", "rent"));
    }

    private static String word(@Nullable Receiver given, JsonNode present) {
        return given == null ? present.asString() : given.name().toLowerCase(Locale.ROOT);
    }
}

package org.commonwatt.cli.admin;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "settlement",
        description = "Show or set what is billed as shared, and whether margin and rent are paid back.",
        footer = {
            "  commonwatt market settlement --basis metered",
            "  commonwatt market settlement --basis allocated --from 2030-07-01 --import-price 0.18 --export-price 0.16",
            "  commonwatt market settlement --margin members --rent keep"
        })
final class MarketSettlement extends AdminCommand {
    private static final Map<String, String> OPTIONS = Map.of(
            "basis", "--basis",
            "from", "--from",
            "shortfallPrice", "--shortfall-price",
            "surplusPrice", "--surplus-price",
            "importPrice", "--import-price",
            "exportPrice", "--export-price");

    enum Receiver {
        KEEP,
        MEMBERS
    }

    @Option(names = "--basis", paramLabel = "BASIS", description = "awarded, balanced, metered or allocated.")
    private @Nullable Basis basis;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description =
                    "When the basis and prices begin. Default: after the last interval that is cleared or billed.")
    private @Nullable String from;

    @Option(
            names = "--keep-billed",
            description = "Accept that intervals after --from are billed, and stay as they are.")
    private boolean keepBilled;

    @Option(
            names = "--shortfall-price",
            paramLabel = "PRICE",
            description = "Without a retailer: for a kWh that a member lacks.")
    private @Nullable Double shortfallPrice;

    @Option(
            names = "--surplus-price",
            paramLabel = "PRICE",
            description = "Without a retailer: for a kWh that it has over.")
    private @Nullable Double surplusPrice;

    @Option(
            names = "--import-price",
            paramLabel = "PRICE",
            description = "Under allocated: what members pay for a shared kWh.")
    private @Nullable Double importPrice;

    @Option(
            names = "--export-price",
            paramLabel = "PRICE",
            description = "Under allocated: what they are paid for one.")
    private @Nullable Double exportPrice;

    @Option(names = "--reset-prices", description = "Drop those of these four prices that were set before.")
    private boolean resetPrices;

    @Option(names = "--margin", paramLabel = "keep|members", description = "The community operators' margin.")
    private @Nullable Receiver margin;

    @Option(names = "--rent", paramLabel = "keep|members", description = "The congestion rent.")
    private @Nullable Receiver rent;

    @Override
    void run(WamApi wam) {
        JsonNode rule = wam.get("/market/settlement");
        Map<String, @Nullable Object> change = new HashMap<>();
        if (margin != null || rent != null) {
            change.put("margin", word(margin, rule.get("margin")));
            change.put("rent", word(rent, rule.get("rent")));
        }
        change.put("basis", basis);
        change.put(
                "from",
                from == null
                        ? null
                        : TypedTime.instant(from, rules(wam).profile().zone(), "--from"));
        change.put("shortfallPrice", shortfallPrice);
        change.put("surplusPrice", surplusPrice);
        change.put("importPrice", importPrice);
        change.put("exportPrice", exportPrice);
        change.put("resetPrices", resetPrices ? true : null);
        change.put("keepBilled", keepBilled ? true : null);
        change.values().removeIf(Objects::isNull);
        if (!change.isEmpty()) {
            rule = send(wam, "PUT", "/market/settlement", change, places(OPTIONS));
        }
        print(
                rule,
                TextTable.of(List.of(rule), "margin", "rent")
                        + (rule.has("basis")
                                ? "\n"
                                        + TextTable.sparse(
                                                wam.items("/market/settlement/bases"),
                                                "basis",
                                                "from",
                                                "shortfallPrice",
                                                "surplusPrice",
                                                "importPrice",
                                                "exportPrice")
                                : ""));
    }

    private static String word(@Nullable Receiver given, JsonNode present) {
        return given == null ? present.asString() : given.name().toLowerCase(Locale.ROOT);
    }
}

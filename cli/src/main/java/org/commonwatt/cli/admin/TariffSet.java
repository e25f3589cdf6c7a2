package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.billing.internal.PriceSeries;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.internal.TariffTable;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wam.registry.TariffSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "set",
        description = "Create or change a tariff: by time of day, or as a series of dated prices with markups.",
        footer = {
            "  commonwatt tariff set night --period 07:00=0.34/0.10 --period 22:00=0.22/0.06",
            "  commonwatt tariff set night --buy 0.31 --sell 0.07 --from 2031-01-01",
            "  commonwatt tariff set spot --prices june.csv --buy-markup 0.18"
        })
final class TariffSet extends AdminCommand {
    @Parameters(paramLabel = "NAME", description = "The tariff.")
    private String name;

    @Mixin
    private TariffPeriods periods;

    @Option(
            names = "--prices",
            paramLabel = "CSV",
            description =
                    "Add these to its series. Columns: start, buy_price, sell_price, and optionally end and tariff.")
    private @Nullable Path prices;

    @Option(names = "--buy-markup", paramLabel = "PRICE", description = "Added to each buy price of the series.")
    private @Nullable Double buyMarkup;

    @Option(
            names = "--sell-markup",
            paramLabel = "PRICE",
            description = "Added to each sell price, so a deduction is negative.")
    private @Nullable Double sellMarkup;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description =
                    "When the periods or markups take effect, or 'beginning'. Default: that for a new tariff, else now.")
    private @Nullable String from;

    @Option(names = "--replace", description = "Let dated prices take the place of stored ones that differ.")
    private boolean replace;

    @Mixin
    private ReadOptions readOptions;

    /** A row of a file, as the WAM takes it. */
    static TariffSpec.DatedPrice price(PriceSeries.Step step) {
        return new TariffSpec.DatedPrice(
                step.start().equals(Instant.MIN) ? null : step.start(),
                step.end().equals(Instant.MAX) ? null : step.end(),
                step.prices().buyPrice(),
                step.prices().sellPrice());
    }

    @Override
    void run(WamApi wam) {
        boolean series = given("--prices", "--buy-markup", "--sell-markup");
        if (periods.ways() + (series ? 1 : 0) != 1 || periods.isHalfGiven()) {
            throw new BadInputException(
                    "tariff set", "give one of: --buy with --sell, --period, --file, or --prices and markups");
        }
        ZoneId zone = rules(wam).profile().zone();
        Places places = places(Map.of(
                "tariffs[0]",
                "--buy-markup and --sell-markup",
                "tariffs[0].name",
                "NAME",
                "tariffs[0].from",
                "--from"));
        TariffSpec spec = new TariffSpec(
                name,
                StartTime.ifGiven(from, zone, "--from"),
                series ? null : periods.read("tariffs[0].", readOptions.tableOptions(), places, ""),
                buyMarkup,
                sellMarkup,
                prices == null ? null : read(InputFile.of(prices), zone, places));
        send(wam, "POST", "/tariffs", Map.of("tariffs", List.of(spec), "replace", replace), places);
        JsonNode saved = wam.items("/tariffs").stream()
                .filter(tariff -> tariff.get("name").asString().equals(name))
                .findFirst()
                .orElseThrow();
        print(saved, TariffCommand.summary(saved));
    }

    private List<TariffSpec.DatedPrice> read(InputFile file, ZoneId zone, Places places) {
        List<TariffSpec.DatedPrice> rows = new ArrayList<>();
        TariffTable.readSeries(file, readOptions.tableOptions().inZone(zone), name)
                .forEach((step, place) -> {
                    places.put("tariffs[0].prices[" + rows.size() + "]", place);
                    rows.add(price(step));
                });
        return rows;
    }
}

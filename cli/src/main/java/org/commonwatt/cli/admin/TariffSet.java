package org.commonwatt.cli.admin;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.billing.internal.PriceSeries;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.internal.TariffTable;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Tariff;
import org.commonwatt.prices.internal.Price;
import org.commonwatt.prices.internal.PriceFile;
import org.commonwatt.prices.internal.PriceSummary;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.TariffSpec;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "set",
        description = "Create or change a tariff: by time of day, or as a series of dated prices with markups.",
        footer = {
            "  commonwatt tariff set night --period 07:00=0.34/0.10 --period 22:00=0.22/0.06",
            "  commonwatt tariff set night --buy 0.31 --sell 0.07 --from 2031-01-01",
            "  commonwatt tariff set spot --prices june.csv --buy-markup 0.18",
            "  commonwatt tariff set spot --prices entsoe.xml --buy-markup 0.18 --fixed-sell 0.07"
        })
final class TariffSet extends AdminCommand {
    @Parameters(paramLabel = "NAME", description = "The tariff.")
    private String name;

    @Mixin
    private TariffPeriods periods;

    @Option(
            names = "--prices",
            paramLabel = "FILE",
            description =
                    "Add these to its series: a file that 'prices check' reads, or the columns start, buy_price, sell_price, and optionally end and tariff.")
    private @Nullable Path prices;

    @Mixin
    private SeriesFlags terms;

    @Option(names = "--replace", description = "Let dated prices take the place of stored ones that differ.")
    private boolean replace;

    @Mixin
    private PriceFlags reading;

    @Mixin
    private ReadOptions readOptions;

    private @Nullable PriceSummary understood;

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
        Profile profile = rules(wam).profile();
        ZoneId zone = profile.zone();
        Places places = places(Map.of(
                "tariffs[0]",
                "--buy-markup and --sell-markup",
                "tariffs[0].name",
                "NAME",
                "tariffs[0].from",
                "--from"));
        TariffSpec spec = new TariffSpec(
                name,
                StartTime.ifGiven(terms.from, zone, "--from"),
                series ? null : periods.read("tariffs[0].", readOptions.tableOptions(), places, ""),
                terms.buyMarkup,
                terms.sellMarkup,
                datedPrices(wam, profile, places));
        send(wam, "POST", "/tariffs", Map.of("tariffs", List.of(spec), "replace", replace), places);
        JsonNode saved = stored(wam).orElseThrow();
        if (understood != null) {
            ((ObjectNode) saved).set("file", Json.mapper().valueToTree(understood));
        }
        print(saved, (understood == null ? "" : PricesCommand.text(understood) + "\n") + TariffCommand.summary(saved));
    }

    private Optional<JsonNode> stored(WamApi wam) {
        return wam.items("/tariffs").stream()
                .filter(tariff -> tariff.get("name").asString().equals(name))
                .findFirst();
    }

    private @Nullable List<TariffSpec.DatedPrice> datedPrices(WamApi wam, Profile profile, Places places) {
        if (prices != null && !PriceFile.isTariffTable(InputFile.of(prices), readOptions.tableOptions())) {
            return published(InputFile.of(prices), wam, profile, places);
        }
        for (String option : List.of("--fixed-sell", "--unit", "--column", "--select", "--stamp", "--time-zone")) {
            if (given(option)) {
                throw new BadInputException(
                        option, "is for published prices in --prices, not for a table with buy_price and sell_price");
            }
        }
        return prices == null ? null : read(InputFile.of(prices), profile.zone(), places);
    }

    private List<TariffSpec.DatedPrice> published(InputFile file, WamApi wam, Profile profile, Places places) {
        TableOptions table = readOptions.tableOptions();
        PriceFile read = PriceFile.read(file, reading.options(table), table.encoding(), profile.zone());
        read.layout().unit().requireCurrency(profile.currency(), file.name());
        understood = PriceSummary.of(read);
        JsonNode latest = stored(wam)
                .map(tariff -> tariff.get("versions").get(tariff.get("versions").size() - 1))
                .orElse(Json.mapper().createObjectNode());
        double buyMarkup =
                requireNonNullElse(terms.buyMarkup, latest.path("buyMarkup").asDouble(0));
        double sellMarkup =
                requireNonNullElse(terms.sellMarkup, latest.path("sellMarkup").asDouble(0));
        List<TariffSpec.DatedPrice> rows = new ArrayList<>();
        int heldDown = 0;
        for (Price price : read.prices()) {
            Tariff sides = price.tariff(terms.fixedSellPrice, buyMarkup, sellMarkup);
            heldDown += terms.fixedSellPrice != null && sides.sellPrice() < terms.fixedSellPrice ? 1 : 0;
            places.put("tariffs[0].prices[" + rows.size() + "]", price.place());
            rows.add(new TariffSpec.DatedPrice(price.start(), price.end(), sides.buyPrice(), sides.sellPrice()));
        }
        if (terms.fixedSellPrice == null) {
            note(SeriesFlags.BOTH_SIDES);
        } else if (heldDown > 0) {
            note("Sell prices held down to the buy price, which --fixed-sell is above: " + heldDown + ".");
        }
        return rows;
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

package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableReader;
import org.commonwatt.table.TypedTime;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.TariffPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tariff",
        description = "Show or replace the utility's prices, by time of day.",
        footer = {
            "  commonwatt market tariff --buy 0.30 --sell 0.08",
            "  commonwatt market tariff --period 07:00=0.34/0.10 --period 22:00=0.22/0.06",
            "  commonwatt market tariff --file tariff.csv"
        })
final class MarketTariff extends AdminCommand {
    @Option(names = "--buy", paramLabel = "PRICE", description = "What a kWh from the utility costs, all day.")
    private @Nullable Double buyPrice;

    @Option(names = "--sell", paramLabel = "PRICE", description = "What the utility pays for one, all day.")
    private @Nullable Double sellPrice;

    @Option(
            names = "--period",
            paramLabel = "HH:MM=BUY/SELL",
            description = "Prices from this time until the next period. Repeat it.")
    private List<String> periods = new ArrayList<>();

    @Option(
            names = "--file",
            paramLabel = "CSV",
            description = "Periods, in the columns from, buy_price and sell_price.")
    private @Nullable Path file;

    @Option(names = "--no-utility", description = "The market has no utility.")
    private boolean noUtility;

    @Mixin
    private ReadOptions readOptions;

    @Override
    void run(WamApi wam) {
        long ways = Stream.of(given("--buy", "--sell"), !periods.isEmpty(), file != null, noUtility)
                .filter(way -> way)
                .count();
        if (ways > 1 || (buyPrice == null) != (sellPrice == null)) {
            throw new BadInputException(
                    "market tariff", "give one of: --buy with --sell, --period, --file, --no-utility");
        }
        if (ways == 1) {
            Places places = new Places();
            send(
                    wam,
                    "PUT",
                    "/market/tariff",
                    new TariffPlan(file != null ? read(InputFile.of(file), places) : typed(places)),
                    places);
        }
        Rules rules = rules(wam);
        print(rules.tariff(), RulesText.tariff(rules.tariff(), rules.profile()));
    }

    private List<TariffPlan.Period> typed(Places places) {
        List<TariffPlan.Period> plan = new ArrayList<>();
        if (buyPrice != null && sellPrice != null) {
            places.put("periods[0]", "--buy and --sell");
            plan.add(new TariffPlan.Period(LocalTime.MIDNIGHT, buyPrice, sellPrice));
        }
        FaultList faults = new FaultList();
        for (String period : periods) {
            String place = "--period " + period;
            Matcher parts =
                    Pattern.compile("(.*)=(-?\\d*\\.?\\d+)/(-?\\d*\\.?\\d+)").matcher(period);
            if (!parts.matches()) {
                faults.add(place, "must look like 07:00=0.34/0.10: from, buy price, sell price");
                continue;
            }
            try {
                places.put("periods[" + plan.size() + "]", place);
                plan.add(new TariffPlan.Period(
                        TypedTime.timeOfDay(parts.group(1), place),
                        Double.parseDouble(parts.group(2)),
                        Double.parseDouble(parts.group(3))));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
        }
        faults.throwIfAny();
        return plan;
    }

    private List<TariffPlan.Period> read(InputFile table, Places places) {
        Column from = Column.text("from");
        Column buy = Column.number("buy_price");
        Column sell = Column.number("sell_price");
        List<TariffPlan.Period> plan = new ArrayList<>();
        TableReader.read(table, List.of(from, buy, sell), readOptions.tableOptions(), row -> {
            places.put("periods[" + plan.size() + "]", table, row, Map.of("from", from));
            double bought = row.number(buy);
            double sold = row.number(sell);
            try {
                plan.add(new TariffPlan.Period(TypedTime.timeOfDay(row.text(from), ""), bought, sold));
            } catch (BadInputException e) {
                row.fault(from, e.faults().get(0).cause());
            }
        });
        if (plan.isEmpty()) {
            throw new BadInputException(
                    table.name(), "has a header but no periods; for a market without a utility, use --no-utility");
        }
        return plan;
    }
}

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
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.commonwatt.table.TypedTime;
import org.commonwatt.wam.registry.TariffPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give prices by time of day. */
final class TariffPeriods {
    @Option(names = "--buy", paramLabel = "PRICE", description = "What a kWh from the retailer costs, all day.")
    private @Nullable Double buyPrice;

    @Option(names = "--sell", paramLabel = "PRICE", description = "What the retailer pays for one, all day.")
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

    /** In how many ways the periods were given. */
    long ways() {
        return Stream.of(buyPrice != null || sellPrice != null, !periods.isEmpty(), file != null)
                .filter(way -> way)
                .count();
    }

    boolean isHalfGiven() {
        return (buyPrice == null) != (sellPrice == null);
    }

    /**
     * The periods, which are none if no option was given.
     *
     * @param path what stands before {@code periods} in the request
     * @param hint ends the message for a file with no rows
     */
    List<TariffPlan.Period> read(String path, TableOptions options, Places places, String hint) {
        return file != null ? fromFile(InputFile.of(file), path, options, places, hint) : typed(path, places);
    }

    private List<TariffPlan.Period> typed(String path, Places places) {
        List<TariffPlan.Period> plan = new ArrayList<>();
        if (buyPrice != null && sellPrice != null) {
            places.put(path + "periods[0]", "--buy and --sell");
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
                places.put(path + "periods[" + plan.size() + "]", place);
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

    private List<TariffPlan.Period> fromFile(
            InputFile table, String path, TableOptions options, Places places, String hint) {
        Column from = Column.text("from");
        Column buy = Column.number("buy_price");
        Column sell = Column.number("sell_price");
        List<TariffPlan.Period> plan = new ArrayList<>();
        TableReader.read(table, List.of(from, buy, sell), options, row -> {
            places.put(path + "periods[" + plan.size() + "]", table, row, Map.of("from", from));
            double bought = row.number(buy);
            double sold = row.number(sell);
            try {
                plan.add(new TariffPlan.Period(TypedTime.timeOfDay(row.text(from), ""), bought, sold));
            } catch (BadInputException e) {
                row.fault(from, e.faults().get(0).cause());
            }
        });
        if (plan.isEmpty()) {
            throw new BadInputException(table.name(), "has a header but no periods" + hint);
        }
        return plan;
    }
}

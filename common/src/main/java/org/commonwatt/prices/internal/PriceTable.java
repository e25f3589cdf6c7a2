package org.commonwatt.prices.internal;

import static org.commonwatt.prices.internal.TimeColumns.first;
import static org.commonwatt.prices.internal.TimeColumns.where;

import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Spelling;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/** Works out what a table of prices is: its columns, unit and time zone. {@link PriceRows} then reads it. */
final class PriceTable {
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?<![-+\\d:])\\d\\d?:\\d\\d");

    private final ForeignTable table;
    private final List<SampledColumn> columns;
    private final List<String> title;
    private final PriceOptions options;

    private PriceTable(ForeignTable table, PriceOptions options) {
        this.table = table;
        this.options = options;
        columns = SampledColumn.of(table);
        title = table.rowsAbove().stream().map(row -> String.join(" ", row)).toList();
    }

    static PriceFile read(InputFile file, PriceOptions options, TableOptions marketOptions) {
        PriceTable table = new PriceTable(open(file, marketOptions), options);
        try {
            return table.read(file, marketOptions);
        } catch (BadInputException e) {
            if (!e.faults().get(0).cause().contains("give --date-order")) {
                throw e;
            }
            // Days that follow one another in one order lie a month apart in the other.
            List<PriceFile> unbroken = Stream.of(DateOrder.values())
                    .flatMap(order -> table.unbroken(file, marketOptions, order).stream())
                    .toList();
            if (unbroken.size() != 1) {
                throw e;
            }
            return unbroken.get(0);
        }
    }

    /** The prices under this order of day and month, if they then follow one another within the hour. */
    private Optional<PriceFile> unbroken(InputFile file, TableOptions given, DateOrder order) {
        try {
            PriceFile read = read(file, new TableOptions(given.decimal(), given.encoding(), order, given.zone()));
            PriceSummary summary = PriceSummary.of(read);
            return Optional.of(read)
                    .filter(one -> summary.gaps().isEmpty()
                            && Duration.between(summary.from(), summary.to()).toHours() <= summary.count());
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    static boolean isTariffTable(InputFile file, TableOptions options) {
        return file.parts(options).stream()
                .flatMap(part -> part.firstLines().stream())
                .flatMap(line -> Stream.of(line.split("[,;\t|]", -1)))
                .anyMatch(cell -> List.of("buyprice", "sellprice").contains(Spelling.key(cell)));
    }

    /** A line that was split at the wrong separator is no heading. */
    private static ForeignTable open(InputFile file, TableOptions options) {
        return ForeignTable.open(
                file,
                options,
                cell -> !cell.matches("(?s).*[;\t].*")
                        && !TimeText.hasDate(cell)
                        && (PriceUnit.in(cell) != null
                                || Stream.of(Meaning.START, Meaning.END, Meaning.TIME, Meaning.PERIOD, Meaning.PRICE)
                                        .anyMatch(meaning -> meaning.isIn(cell))));
    }

    private PriceFile read(InputFile file, TableOptions marketOptions) {
        if (columns.stream().allMatch(column -> column.cells().isEmpty())) {
            throw new NoPricesException("has a header but no prices");
        }
        TimeColumns times = TimeColumns.find(columns, table.place());
        Map<String, SampledColumn> roles = times.byRole();
        SampledColumn price = PriceColumn.find(unused(roles), options.column(), table.place());
        roles.put("price", price);
        SampledColumn beside = first(where(unused(roles), column -> column.holds(PriceRows::isUnitOrCurrency)));
        put(roles, "unit", beside);
        put(roles, "sequence", first(where(unused(roles), column -> column.means(Meaning.SEQUENCE))));
        put(roles, "series", isOctopusList() ? columns.get(2) : first(where(unused(roles), PriceTable::namesSeries)));
        SampledColumn units = price.holds(cell -> PriceUnit.in(PriceRows.withoutNumber(cell)) != null) ? price : beside;
        PriceUnit unit = PriceColumn.unit(
                price,
                units == null ? null : PriceRows.withoutNumber(units.cells().get(0)),
                title,
                knownUnit(price),
                options,
                table.place());
        String stamp = times.stamp(options.stamp(), table.place());
        ZoneId zone = zone(times, marketOptions.zone());

        List<String> passedOver = new ArrayList<>();
        unused(roles).stream()
                .filter(column -> !column.heading().isEmpty())
                .forEach(column -> passedOver.add("column " + FaultList.quote(column.heading())));
        PriceRows rows = new PriceRows(table, roles, times.isNumbered(), unit);
        TableTimes read = new TableTimes(
                file, rows.ofOneSeries(options, passedOver), marketOptions.inZone(zone), stamp.equals("end"));
        List<Price> prices = rows.areCountedFromOne() && zone != null ? read.numberedPrices(zone) : read.prices();
        Map<String, String> headings = new LinkedHashMap<>();
        roles.forEach((role, column) -> headings.put(role, column.heading()));
        String zoneName = zone == null || times.zone() != null || TimeColumns.hasOffsets(times.time())
                ? "their own offsets"
                : zone.getId();
        return PriceFile.of(
                new PriceLayout(isOctopusList() ? "Octopus CSV" : "table", headings, passedOver, unit, zoneName, stamp),
                prices,
                null);
    }

    private List<SampledColumn> unused(Map<String, SampledColumn> roles) {
        return where(columns, column -> !roles.containsValue(column));
    }

    private static void put(Map<String, SampledColumn> roles, String role, @Nullable SampledColumn column) {
        if (column != null) {
            roles.put(role, column);
        }
    }

    private static boolean namesSeries(SampledColumn column) {
        return column.means(Meaning.SERIES) && !column.cells().isEmpty() && !column.holds(SampledColumn::isNumber);
    }

    /** No header, and the columns UTC start, local time, the region's letter, its name, and pence. */
    private boolean isOctopusList() {
        return table.headings().equals(List.of("1", "2", "3", "4", "5"))
                && TimeColumns.hasOffsets(columns.get(0))
                && columns.get(1).holds(TimeText::isTimeOfDay)
                && columns.get(2).holds(cell -> cell.matches("[A-P]"));
    }

    private @Nullable PriceUnit knownUnit(SampledColumn price) {
        String key = Spelling.key(price.heading());
        if (isOctopusList() || key.matches("value(inc|exc)vat")) {
            return PriceUnit.in("p/kWh");
        }
        return key.matches("(buy|sell)price") ? PriceUnit.OWN : null;
    }

    /** "Exported at 10:00 UTC" says nothing of the rows, as the period in a title does. */
    private static boolean mayNameZone(String line) {
        return TIME_OF_DAY.matcher(line).results().count() != 1;
    }

    /** What the headings or the title say, else the option, else the market's. Absent if none does. */
    private @Nullable ZoneId zone(TimeColumns times, @Nullable ZoneId market) {
        // SMARD names no zone, but has German time and headings of its own.
        boolean smard = columns.stream()
                .anyMatch(column -> Spelling.key(column.heading())
                        .matches(".*mwh(original|berechnete|calculated)(aufl.+sungen|resolutions)"));
        ZoneId said = Stream.concat(
                        times.byRole().values().stream().map(SampledColumn::heading),
                        title.stream().filter(PriceTable::mayNameZone))
                .map(ZoneNames::in)
                .flatMap(Optional::stream)
                .findFirst()
                .orElse(smard ? ZoneId.of("Europe/Berlin") : null);
        ZoneId given = options.timeZone();
        if (said != null && given != null && !ZoneNames.agree(said, given) && !TimeColumns.hasOffsets(times.time())) {
            throw new BadInputException(table.place(), "has its times in " + said + ", but --time-zone says " + given);
        }
        ZoneId zone = Stream.of(said, given, market)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (zone == null && times.zone() == null && !TimeColumns.hasOffsets(times.time())) {
            throw new BadInputException(
                    table.place(), "does not say the time zone of its times; give --time-zone, such as Europe/Vienna");
        }
        return zone;
    }
}

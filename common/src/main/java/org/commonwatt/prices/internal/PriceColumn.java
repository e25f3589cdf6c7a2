package org.commonwatt.prices.internal;

import static org.commonwatt.prices.internal.TimeColumns.where;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Spelling;
import org.jspecify.annotations.Nullable;

/** Finds a table's column of prices, and its unit. Neither is guessed. */
final class PriceColumn {
    private PriceColumn() {}

    /** Chooses among the columns that hold no time. */
    static SampledColumn find(List<SampledColumn> columns, @Nullable String named, String place) {
        List<SampledColumn> found = named == null ? candidates(columns) : named(columns, named);
        if (found.size() == 1) {
            return found.get(0);
        }
        if (named == null && !found.isEmpty() && found.stream().allMatch(one -> sameInOtherUnit(found.get(0), one))) {
            return found.stream()
                    .min(Comparator.comparingDouble(PriceColumn::rounding))
                    .orElseThrow();
        }
        String choice = SeriesChoice.listed((found.isEmpty() ? columns : found)
                .stream().map(SampledColumn::heading).toList());
        throw new BadInputException(
                place,
                found.isEmpty()
                        ? "has no column " + (named == null ? "of prices" : FaultList.quote(named)) + " among " + choice
                        : "has prices in " + choice + "; name one with --column");
    }

    private static List<SampledColumn> named(List<SampledColumn> columns, String name) {
        List<SampledColumn> exact = where(
                columns,
                column -> name.equals(Integer.toString(column.index() + 1))
                        || Spelling.key(column.heading()).equals(Spelling.key(name)));
        return exact.isEmpty()
                ? where(columns, column -> Spelling.key(column.heading()).contains(Spelling.key(name)))
                : exact;
    }

    private static List<SampledColumn> candidates(List<SampledColumn> columns) {
        List<SampledColumn> possible = where(
                columns,
                column -> !column.means(Meaning.INTRADAY)
                        && (!column.means(Meaning.OTHER) || PriceUnit.in(column.heading()) != null)
                        && !column.means(Meaning.SEQUENCE)
                        && !column.holds(TimeText::hasDate)
                        && (column.cells().isEmpty() || column.holds(SampledColumn::isNumber)));
        Predicate<SampledColumn> priced =
                column -> PriceUnit.in(column.heading()) != null || column.means(Meaning.PRICE);
        Predicate<SampledColumn> filled = column -> !column.cells().isEmpty();
        return Stream.of(
                        column -> List.of("buyprice", "valueincvat").contains(Spelling.key(column.heading())),
                        priced.and(filled),
                        priced,
                        filled)
                .map(test -> where(possible, test))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Portals often give one price both per MWh and per kWh. */
    private static boolean sameInOtherUnit(SampledColumn one, SampledColumn other) {
        PriceUnit unit = PriceUnit.in(one.heading());
        PriceUnit otherUnit = PriceUnit.in(other.heading());
        if (unit == null || otherUnit == null || one.cells().isEmpty()) {
            return false;
        }
        if (one.equals(other)) {
            return true;
        }
        try {
            double tolerance = Math.max(rounding(one), rounding(other));
            return unit.exponent() != otherUnit.exponent()
                    && unit.sharesCurrency(otherUnit)
                    && one.cells().size() == other.cells().size()
                    && IntStream.range(0, one.cells().size())
                            .allMatch(k -> Math.abs(unit.perKwh(
                                                    decimal(one.cells().get(k)).doubleValue())
                                            - otherUnit.perKwh(
                                                    decimal(other.cells().get(k))
                                                            .doubleValue()))
                                    <= tolerance);
        } catch (NumberFormatException e) {
            return false;
        }
    }

    /** Per kWh, the most that its last digit can be off by. */
    private static double rounding(SampledColumn column) {
        int digits = column.cells().stream()
                .mapToInt(cell -> decimal(cell).scale())
                .max()
                .orElse(0);
        return Objects.requireNonNull(PriceUnit.in(column.heading())).perKwh(0.501 * Math.pow(10, -digits));
    }

    private static BigDecimal decimal(String cell) {
        return new BigDecimal(cell.replace(',', '.'));
    }

    /**
     * The unit by the heading, a column of units, a column of currencies with the heading's energy, the title, or the
     * option, in that order. Whatever half of a unit the heading or the cells have must fit it.
     *
     * @param beside the first cell of a column of units or currencies
     * @param known what the table's format says, if it is a known one
     */
    static PriceUnit unit(
            SampledColumn column,
            @Nullable String beside,
            List<String> title,
            @Nullable PriceUnit known,
            PriceOptions options,
            String place) {
        String energy = PriceUnit.energyIn(column.heading());
        String sign = column.cells().stream().findFirst().orElse("").replaceAll("\\P{Sc}", "");
        PriceUnit money = PriceUnit.in(column.heading()) == null ? PriceUnit.moneyIn(column.heading()) : null;
        List<@Nullable PriceUnit> said = new ArrayList<>();
        said.add(PriceUnit.in(column.heading()));
        said.add(beside == null ? null : PriceUnit.in(beside));
        said.add(
                energy == null
                        ? null
                        : PriceUnit.in((money != null ? money.name() : beside != null ? beside : sign) + "/" + energy));
        said.add(known);
        List<PriceUnit> titled =
                title.stream().map(PriceUnit::in).filter(Objects::nonNull).toList();
        said.add(!titled.isEmpty() && titled.stream().allMatch(titled.get(0)::agreesWith) ? titled.get(0) : null);
        said.add(options.unit() == null ? null : PriceUnit.of(options.unit(), "--unit"));
        PriceUnit unit = said.stream()
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        place,
                        "does not say the unit of " + FaultList.quote(column.heading())
                                + "; give --unit, such as EUR/MWh, ct/kWh or p/kWh"))
                .checkedAgainst(options, place);
        String ownEnergy = unit.name().substring(unit.name().length() - 3);
        for (String half : List.of(money == null ? "" : money.name(), sign)) {
            PriceUnit whole = PriceUnit.in(half + "/" + ownEnergy);
            if ((whole != null && !unit.agreesWith(whole)) || (energy != null && !energy.equals(ownEnergy))) {
                throw new BadInputException(
                        place, "column " + FaultList.quote(column.heading()) + " is not in " + unit.name());
            }
        }
        return unit;
    }
}

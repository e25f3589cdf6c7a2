package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** Chooses the columns of values by their headings. Where two choices would give different totals, it makes none. */
final class ValueFinder {
    private static final List<ColumnRole> METERED = List.of(ColumnRole.IMPORT, ColumnRole.EXPORT, ColumnRole.NET);

    private final ColumnFinder finder;
    private final MeterOptions options;
    private final Portal portal;
    private final boolean anyChosen;

    /**
     * Columns that add up to one value.
     *
     * @param role absent if their headings name no direction
     * @param point the metering point in their headings
     */
    record Choice(
            @Nullable ColumnRole role,
            List<TableColumn> columns,
            @Nullable String point) {
        TableColumn first() {
            return columns.get(0);
        }
    }

    ValueFinder(ColumnFinder finder, MeterOptions options, Portal portal) {
        this.finder = finder;
        this.options = options;
        this.portal = portal;
        anyChosen = finder.isChosen(ColumnRole.IMPORT, ColumnRole.EXPORT, ColumnRole.NET);
    }

    List<Choice> find() {
        if (finder.isChosen(ColumnRole.NET) && finder.isChosen(ColumnRole.IMPORT, ColumnRole.EXPORT)) {
            throw new BadInputException("--net-column", "does not go with --import-column or --export-column");
        }
        List<TableColumn> candidates = candidates();
        List<String> points = candidates.stream()
                .map(column -> column.heading().point())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        List<Choice> found = new ArrayList<>();
        if (points.size() > 1 && !anyChosen) {
            for (String point : points) {
                found.addAll(among(candidates.stream()
                        .filter(column -> point.equals(column.heading().point()))
                        .toList()));
            }
        } else {
            found.addAll(among(candidates));
        }
        if (found.isEmpty()) {
            throw finder.refusal("no column is known to hold the readings"
                    + (finder.all().stream().anyMatch(column -> column.heading().looksBehindTheMeter())
                            ? ", and what a generator or a house meters is not what passes the grid connection"
                            : "")
                    + "; give --import-column, --export-column or --net-column; " + finder.listed());
        }
        return found;
    }

    private List<TableColumn> candidates() {
        List<TableColumn> all = finder.free(column -> column.isQuantity()
                && column.heading().sure()
                && !column.heading().has(Term.OTHER, Term.ESTIMATED)
                && (!column.heading().looksBehindTheMeter()
                        || column.heading().direction(portal.countsAtGrid()) != null)
                // Beside a column that an option names, only the plainest headings count.
                && (!anyChosen
                        || column.heading().weight() <= 2
                        || column.heading().has(Term.SHARED)));
        boolean totals = Boolean.TRUE.equals(options.runningTotals());
        List<TableColumn> counters = all.stream()
                .filter(column -> column.heading().has(Term.COUNTER))
                .toList();
        if (!totals
                && !anyChosen
                && !Boolean.TRUE.equals(options.perPeriod())
                && !counters.isEmpty()
                && counters.size() == all.size()) {
            throw finder.refusal(counters.get(0).words()
                    + " holds a meter's running total; give --running-totals to read the differences between rows");
        }
        return anyChosen && !totals
                ? all.stream().filter(column -> !counters.contains(column)).toList()
                : ColumnFinder.prefer(all, column -> counters.contains(column) == totals);
    }

    private List<Choice> among(List<TableColumn> candidates) {
        List<TableColumn> metered = candidates.stream()
                .filter(column -> !column.heading().has(Term.SHARED))
                .toList();
        List<TableColumn> signed =
                metered.stream().filter(ValueFinder::isSigned).toList();
        List<TableColumn> unnamed = metered.stream()
                .filter(column -> !signed.contains(column)
                        && !column.heading().has(Term.IMPORT, Term.EXPORT, Term.CONSUMPTION, Term.GENERATION))
                .toList();
        List<Choice> found = new ArrayList<>();
        if (!finder.isChosen(ColumnRole.NET)) {
            List<TableColumn> unsigned =
                    metered.stream().filter(column -> !signed.contains(column)).toList();
            List<TableColumn> imports = directed(unsigned, Channel.IMPORT);
            List<TableColumn> exports = directed(unsigned, Channel.EXPORT);
            if (!finder.isChosen(ColumnRole.IMPORT)) {
                imports = withoutTheHouse(imports, signed);
            }
            if (imports.isEmpty() && !exports.isEmpty() && portal.valuesAreImport() && !anyChosen) {
                imports = unnamed;
            }
            List<TableColumn> delivered = unnamed.stream()
                    .filter(column -> column.heading().has(Term.DELIVERY))
                    .toList();
            if (!anyChosen
                    && exports.isEmpty()
                    && imports.stream().anyMatch(column -> column.heading().has(Term.IMPORT))) {
                exports = delivered;
            } else if (!anyChosen && imports.isEmpty() && !exports.isEmpty()) {
                imports = delivered;
            }
            // "Net import" beside "Export" is the other direction, and has no sign.
            if (imports.isEmpty() != exports.isEmpty() && signed.size() == 1 && !anyChosen) {
                Channel lacking = imports.isEmpty() ? Channel.IMPORT : Channel.EXPORT;
                imports = lacking == Channel.IMPORT ? directed(signed, lacking) : imports;
                exports = lacking == Channel.EXPORT ? directed(signed, lacking) : exports;
            }
            add(found, ColumnRole.IMPORT, imports);
            add(found, ColumnRole.EXPORT, exports);
        }
        if (found.isEmpty()) {
            add(found, ColumnRole.NET, signed);
        }
        if (found.isEmpty() && !unnamed.isEmpty()) {
            found.add(choice(null, best(unnamed, ColumnRole.IMPORT)));
        }
        List<TableColumn> shared = candidates.stream()
                .filter(column -> column.heading().has(Term.SHARED))
                .toList();
        add(found, ColumnRole.SHARED_IMPORT, directed(shared, Channel.IMPORT));
        add(found, ColumnRole.SHARED_EXPORT, directed(shared, Channel.EXPORT));
        return found;
    }

    private static boolean isSigned(TableColumn column) {
        Phrase heading = column.heading();
        return heading.has(Term.NET) || (heading.has(Term.GRID) && heading.gridDirection() == null);
    }

    private List<TableColumn> directed(List<TableColumn> candidates, Channel channel) {
        return candidates.stream()
                .filter(column -> column.heading().direction(portal.countsAtGrid()) == channel)
                .toList();
    }

    /** Beside a generator or a battery, "consumption" is the house's, of which the grid gave only a part. */
    private List<TableColumn> withoutTheHouse(List<TableColumn> imports, List<TableColumn> signed) {
        TableColumn behind = finder
                .free(column -> column.isQuantity()
                        && column.heading().looksBehindTheMeter()
                        && column.cells().aboveZero() > 0
                        && (column.heading().unit() != null || !isBeside(imports, column)))
                .stream()
                .findFirst()
                .orElse(null);
        if (behind == null
                || portal.countsAtGrid()
                || imports.isEmpty()
                || imports.stream().anyMatch(column -> column.heading().gridDirection() != null)) {
            return imports;
        }
        throw finder.refusal("beside " + behind.words() + ", " + imports.get(0).words()
                + " may be what the house used, and not what it took from the grid; name the grid meter's columns with "
                + (signed.isEmpty()
                        ? "--import-column and --export-column; "
                        : "--net-column, or --import-column and --export-column; ")
                + finder.listed());
    }

    /** Where the import has a unit, a column such as "house" or "PV kWp" is no flow of energy. */
    private static boolean isBeside(List<TableColumn> imports, TableColumn column) {
        return !column.heading().is(Term.GENERATION, Term.VALUE, Term.CONSUMPTION)
                && imports.stream().anyMatch(one -> one.heading().unit() != null);
    }

    private void add(List<Choice> found, ColumnRole role, List<TableColumn> candidates) {
        if (finder.isChosen(role)) {
            found.add(choice(role, finder.chosen(role)));
        } else if (!candidates.isEmpty()) {
            found.add(choice(role, best(candidates, role)));
        }
    }

    private static Choice choice(@Nullable ColumnRole role, List<TableColumn> columns) {
        return new Choice(role, columns, columns.get(0).heading().point());
    }

    private List<TableColumn> best(List<TableColumn> candidates, ColumnRole role) {
        List<TableColumn> left =
                ColumnFinder.prefer(candidates, column -> !column.cells().isEmpty());
        left = whole(left, Term.RESIDUAL, role);
        left = ColumnFinder.prefer(
                left, column -> !column.name().matches("[^\\p{L}]*\\.8\\.[^\\p{L}]*(\\W*k?Wh\\W*)?"));
        left = ColumnFinder.prefer(left, column -> column.heading().gridDirection() != null);
        left = ColumnFinder.prefer(
                left,
                column -> !"kw".equals(column.heading().unit())
                        && !"w".equals(column.heading().unit()));
        left = whole(left, Term.TARIFF, role);
        if (left.stream().allMatch(ValueFinder::isPart)
                && METERED.contains(role)
                && left.stream()
                                .map(column -> Vocabulary.key(column.name()))
                                .distinct()
                                .count()
                        == left.size()
                && left.stream().map(column -> column.heading().has(Term.TOTAL)).noneMatch(total -> total)) {
            refuseUnknownPart(left.get(0), role);
            return left;
        }
        return List.of(requireNonNull(
                finder.only(ColumnFinder.prefer(left, column -> column.heading().weight() == 1), role)));
    }

    /** A sum of tariffs would be short of one whose name is not known. */
    private void refuseUnknownPart(TableColumn part, ColumnRole role) {
        for (TableColumn column : finder.free(
                one -> one.isQuantity() && !one.heading().sure() && one.cells().aboveZero() > 0)) {
            Channel channel = column.heading().direction(false);
            if (channel != null && channel == part.heading().direction(false)) {
                finder.only(List.of(part, column), role);
            }
        }
    }

    private static boolean isPart(TableColumn column) {
        return column.heading().namesTariff();
    }

    /** Prefers a whole to its parts, unless a part has values where the whole has none. */
    private List<TableColumn> whole(List<TableColumn> candidates, Term kind, ColumnRole role) {
        Map<Boolean, List<TableColumn>> split = candidates.stream()
                .collect(Collectors.partitioningBy(column ->
                        kind == Term.TARIFF ? isPart(column) : column.heading().has(kind)));
        List<TableColumn> parts = split.getOrDefault(true, List.of());
        List<TableColumn> wholes = split.getOrDefault(false, List.of());
        if (parts.isEmpty() || wholes.isEmpty() || maxAboveZero(wholes) >= maxAboveZero(parts)) {
            return wholes.isEmpty() ? parts : wholes;
        }
        if (maxAboveZero(wholes) > 0) {
            finder.only(candidates, role);
        }
        return parts;
    }

    private static int maxAboveZero(List<TableColumn> columns) {
        return columns.stream()
                .mapToInt(column -> column.cells().aboveZero())
                .max()
                .orElse(0);
    }
}

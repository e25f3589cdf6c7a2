package org.commonwatt.meter.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts a table's columns of times into starts and ends, and into dates and clocks. */
final class TimeFinder {
    private static final int MIN_ROWS_UNDER_A_PERIOD = 20;

    private final ColumnFinder finder;

    TimeFinder(ColumnFinder finder) {
        this.finder = finder;
    }

    /** The columns of one time: its clock, which may hold the date too, and its date. */
    record Stamp(@Nullable TableColumn clock, @Nullable TableColumn date) {
        static final Stamp NONE = new Stamp(null, null);
    }

    List<TableColumn> candidates() {
        List<TableColumn> times =
                finder.free(column -> column.isTime() && column.heading().sure());
        if (times.isEmpty() && !finder.isChosen(ColumnRole.TIME, ColumnRole.START, ColumnRole.END)) {
            times = finder.free(
                    column -> column.cells().hasTimes() && !column.name().matches("\\d+"));
        }
        if (finder.isChosen(ColumnRole.START, ColumnRole.END)) {
            // Beside a column that an option names, one that is empty or holds text is no part of the time.
            times = times.stream()
                    .filter(column -> !column.cells().isOnlyText())
                    .toList();
        }
        // Some exports repeat the start and the end of the whole period in each row.
        int steps = times.stream()
                .filter(column -> column.cells().has(CellShape.DATE_AND_CLOCK)
                        && !column.heading().has(Term.START, Term.END))
                .mapToInt(column -> column.cells().changes())
                .max()
                .orElse(0);
        return times.stream()
                .filter(column -> column.heading().weight() < 2
                        || !column.heading().has(Term.START, Term.END)
                        || MIN_ROWS_UNDER_A_PERIOD * column.cells().changes() >= steps)
                .filter(column -> !column.cells().isEmpty() || column.heading().weight() < 2)
                .toList();
    }

    /** A heading such as "from - to" above ranges names neither bound. */
    static List<TableColumn> bounding(List<TableColumn> times, boolean start, boolean end) {
        return times.stream()
                .filter(column -> {
                    boolean one =
                            column.heading().has(Term.START) != column.heading().has(Term.END)
                                    && !column.cells().isRange();
                    return (one && column.heading().has(Term.START)) == start
                            && (one && column.heading().has(Term.END)) == end;
                })
                .toList();
    }

    Stamp stamp(ColumnRole role, List<TableColumn> group, @Nullable TableColumn chosenDate) {
        List<TableColumn> dates = group.stream().filter(TimeFinder::isDate).toList();
        List<TableColumn> clocks =
                group.stream().filter(column -> !isDate(column)).toList();
        if (finder.isChosen(role)) {
            clocks = finder.chosen(role);
        } else if (clocks.isEmpty()) {
            clocks = dates.stream()
                    .filter(column -> !column.cells().isOnlyDates())
                    .toList();
        }
        TableColumn clock = best(clocks, role);
        dates = dates.stream().filter(column -> !column.equals(clock)).toList();
        boolean needed = clock == null || !isDated(clock);
        return new Stamp(clock, !needed ? null : chosenDate != null ? chosenDate : best(dates, ColumnRole.DATE));
    }

    static boolean isDate(TableColumn column) {
        return column.cells().isOnlyDates()
                || (column.heading().has(Term.DATE)
                        && !column.heading().has(Term.TIME)
                        && !column.cells().has(CellShape.CLOCK));
    }

    static boolean isDated(TableColumn clock) {
        return !clock.cells().has(CellShape.CLOCK)
                && CellShape.of(CellShape.from(clock.cells().last())) == CellShape.DATE_AND_CLOCK;
    }

    /** Of a local time and the same in UTC, the plainest heading is taken. */
    @Nullable
    TableColumn best(List<TableColumn> candidates, ColumnRole role) {
        List<TableColumn> left =
                ColumnFinder.prefer(candidates, column -> !column.cells().isOnlyText());
        left = ColumnFinder.prefer(left, column -> column.cells().hasTimes());
        int weight = left.stream()
                .mapToInt(column -> column.heading().weight())
                .min()
                .orElse(0);
        left = ColumnFinder.prefer(left, column -> column.heading().weight() == weight);
        return finder.only(ColumnFinder.prefer(left, column -> StatedZone.in(column.name()) == null), role);
    }
}

package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.commonwatt.meter.internal.TimeFinder.Stamp;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** The columns that say when each row's reading was taken. */
final class TimeColumns {
    private final ColumnFinder finder;
    private final TimeFinder choice;
    private final MeterOptions options;
    private final Wiring wiring;
    private final @Nullable String day;
    private final List<TableColumn> used = new ArrayList<>();
    private @Nullable Column starts;
    private @Nullable Column ends;
    private @Nullable Column count;
    private @Nullable Column lengths;
    private int countedSeconds;
    private boolean dateApart;

    /** A row's start, or its end if it has only that, and its length or 0. */
    record When(long stamp, long seconds) {}

    /** {@code day} is the date of rows that have none. */
    TimeColumns(ColumnFinder finder, MeterOptions options, Portal portal, @Nullable String day, Wiring wiring) {
        this.finder = finder;
        this.options = options;
        this.wiring = wiring;
        this.day = day;
        choice = new TimeFinder(finder);
        List<TableColumn> times = choice.candidates();
        List<TableColumn> plain = TimeFinder.bounding(times, false, false);
        TableColumn date = finder.isChosen(ColumnRole.DATE)
                ? finder.chosen(ColumnRole.DATE).get(0)
                : null;
        boolean single = finder.isChosen(ColumnRole.TIME);
        Stamp start =
                single ? Stamp.NONE : choice.stamp(ColumnRole.START, TimeFinder.bounding(times, true, false), date);
        Stamp end = single ? Stamp.NONE : choice.stamp(ColumnRole.END, TimeFinder.bounding(times, false, true), date);
        if (start.clock() == null
                && start.date() != null
                && date == null
                && end.clock() != null
                && TimeFinder.isDated(end.clock())) {
            // A spreadsheet drops the clock of a start at midnight.
            start = new Stamp(start.date(), null);
        }
        if (start.clock() == null && end.clock() == null) {
            addSingle(plain, date, start, end, portal);
        } else {
            addBounds(plain, start, end);
        }
        if (starts == null || ends == null) {
            addLengths();
        }
    }

    private void addBounds(List<TableColumn> plain, Stamp start, Stamp end) {
        TableColumn first = requireNonNull(start.clock() != null ? start.clock() : end.clock());
        TableColumn date = start.date() != null ? start.date() : end.date();
        if (date == null && !TimeFinder.isDated(first)) {
            date = choice.best(plain.stream().filter(TimeFinder::isDate).toList(), ColumnRole.DATE);
        }
        if (date == null
                && end.clock() != null
                && end.clock().cells().has(CellShape.CLOCK)
                && TimeFinder.isDated(first)) {
            throw finder.refusal(end.clock().words() + " has no dates; leave it out with --time-column "
                    + (first.index() + 1) + " --stamp start");
        }
        if (first.cells().isRange()) {
            addRange(first, date);
            return;
        }
        if (start.clock() != null) {
            starts = add(ColumnRole.START, start.clock(), date);
        }
        if (end.clock() != null) {
            ends = add(ColumnRole.END, end.clock(), end.date() != null ? end.date() : date);
        }
        String marked = starts == null ? "end" : "start";
        if ((starts == null || ends == null)
                && options.stamp() != null
                && !options.stamp().equalsIgnoreCase(marked)) {
            finder.fault(first.words() + " is the " + marked
                    + ", but --stamp says otherwise; to overrule the heading, add --time-column "
                    + (first.index() + 1));
        }
    }

    private void addSingle(
            List<TableColumn> plain, @Nullable TableColumn chosenDate, Stamp start, Stamp end, Portal portal) {
        Stamp time = choice.stamp(ColumnRole.TIME, plain, chosenDate);
        // "Start date" beside "Time" says what both mark.
        TableColumn bound = time.date() != null || (time.clock() != null && TimeFinder.isDated(time.clock()))
                ? null
                : start.date() != null ? start.date() : end.date();
        TableColumn date = time.date() != null ? time.date() : bound;
        TableColumn clock = time.clock() != null ? time.clock() : date;
        if (clock == null) {
            throw finder.refusal(
                    "no column is known to hold the time; give --time-column, --start-column or --end-column; "
                            + finder.listed());
        }
        date = clock.equals(date) ? null : date;
        if (clock.cells().isRange()) {
            addRange(clock, date);
            return;
        }
        int highest = date == null ? 0 : clock.cells().countsTo();
        if (date != null && (highest > 24 || (highest > 0 && portal.countsHours()))) {
            addCount(clock, date, highest);
            return;
        }
        String stamp = options.stamp();
        if (stamp == null) {
            stamp = bound != null
                    ? bound.heading().has(Term.END) ? "end" : "start"
                    : highest == 24 ? "end" : portal.stamp();
        }
        if (Boolean.TRUE.equals(options.runningTotals()) || "end".equalsIgnoreCase(stamp)) {
            ends = add(ColumnRole.END, clock, date);
        } else if (stamp != null) {
            starts = add(ColumnRole.START, clock, date);
        } else {
            finder.fault(
                    clock.words() + " may mark the start or the end of a reading; give --stamp start or --stamp end");
        }
    }

    private void addRange(TableColumn range, @Nullable TableColumn date) {
        starts = add(ColumnRole.START, range, date);
        ends = add(ColumnRole.END, range, date);
        wiring.rewrites.put(starts, cell -> dated(CellShape.from(cell)));
        wiring.rewrites.put(ends, cell -> dated(CellShape.to(cell)));
    }

    private void addCount(TableColumn number, TableColumn date, int highest) {
        countedSeconds = highest <= 25 ? 3600 : DaySlots.secondsOfOneIn(highest);
        if (countedSeconds == 0 || "start".equalsIgnoreCase(options.stamp())) {
            throw finder.refusal(number.words() + " counts the periods of a day from 1 to " + highest
                    + (countedSeconds == 0
                            ? ", which is no whole day"
                            : ", but --stamp says that it marks their start"));
        }
        starts = wiring.add(Column.time("date"), date);
        count = wiring.add(Column.text("period"), number);
        used.add(date);
        finder.use(date, "date");
        finder.use(number, "the day's periods of " + countedSeconds / 60 + " minutes, counted from 1");
    }

    private Column add(ColumnRole role, TableColumn clock, @Nullable TableColumn date) {
        Column column = wiring.add(Column.time(role.word()), clock);
        used.add(clock);
        finder.use(clock, role.word());
        if (date != null) {
            wiring.cells.put(column, List.of(date.index(), clock.index()));
            used.add(date);
            finder.use(date, "date");
        } else if (day != null) {
            wiring.rewrites.put(column, this::dated);
        }
        dateApart |= date != null || day != null;
        return column;
    }

    private String dated(String clock) {
        return day == null ? clock : day + " " + clock;
    }

    private void addLengths() {
        for (TableColumn column : finder.free(one -> one.heading().is(Term.DURATION, Term.TIME))) {
            Set<String> labels = column.cells().labels();
            if (lengths == null
                    && count == null
                    && !labels.isEmpty()
                    && (column.heading().has(Term.DURATION) || labels.size() == 1)
                    && (column.heading().has(Term.DURATION) || !column.cells().has(CellShape.NUMBER))
                    && labels.stream().allMatch(label -> ReadingDuration.stated(label) > 0)) {
                lengths = wiring.label("length", column);
                finder.use(column, "length of a reading");
                if (options.minutes() != null
                        && labels.stream().anyMatch(label -> ReadingDuration.stated(label) != 60 * options.minutes())) {
                    finder.fault(column.words() + " gives another length than --minutes " + options.minutes());
                }
            }
        }
    }

    /** Null after a fault. {@code series} names the rows among which a repeated hour is settled. */
    @Nullable
    When read(Row row, String series) {
        Column stamps = stamps();
        if (count != null) {
            return counted(row, stamps, count);
        }
        Instant stamp = starts != null ? row.time(stamps, series) : row.endTime(stamps, series);
        Instant end = stamp == null || starts == null || ends == null ? null : row.timeAfter(ends, stamp);
        if (stamp == null) {
            return null;
        }
        if (stamp.getNano() != 0 || (end != null && end.getNano() != 0 && end.getNano() < 999_000_000)) {
            row.fault(stamps, "its times must be whole seconds");
        }
        if (end == null) {
            String length = lengths == null ? null : row.optionalText(lengths);
            return new When(stamp.getEpochSecond(), length == null ? 0 : ReadingDuration.stated(length));
        }
        long seconds = end.getEpochSecond() - stamp.getEpochSecond();
        // Some portals name a period's last minute or second: 00:00 to 00:14.
        long lacking = 300 - seconds % 300;
        return new When(stamp.getEpochSecond(), seconds + (lacking == 1 || lacking == 60 ? lacking : 0));
    }

    private @Nullable When counted(Row row, Column date, Column number) {
        Instant midnight = row.loneTime(date);
        String text = row.text(number);
        if (!text.matches("0*[1-9]\\d{0,2}")) {
            row.fault(number, FaultList.quote(text) + " is not the number of a period, from 1");
            return null;
        }
        return midnight == null
                ? null
                : new When(midnight.getEpochSecond() + (Integer.parseInt(text) - 1L) * countedSeconds, countedSeconds);
    }

    /** Whether the row starts or ends within the hour that the clocks skip. */
    boolean isSkipped(Row row) {
        return count == null && row.isSkippedTime(stamps(), starts == null);
    }

    void refuseLength(Row row, long seconds) {
        row.fault(
                requireNonNull(ends),
                "is " + seconds / 60 + " minutes after the start, but a reading lasts at most "
                        + MeterOptions.MAX_MINUTES);
    }

    private Column stamps() {
        return requireNonNull(starts != null ? starts : ends);
    }

    MeterRow.Clock clock() {
        return count != null
                ? MeterRow.Clock.COUNTED
                : starts != null
                        ? MeterRow.Clock.START
                        : dateApart ? MeterRow.Clock.END_APART_FROM_DATE : MeterRow.Clock.END;
    }

    List<TableColumn> columns() {
        return used;
    }

    /** Those of the two bounds that no column gives. */
    List<ColumnRole> absent() {
        return finder.isChosen(ColumnRole.TIME, ColumnRole.START, ColumnRole.END) || count != null
                ? List.of()
                : Stream.of(ColumnRole.START, ColumnRole.END)
                        .filter(role -> (role == ColumnRole.START ? starts : ends) == null)
                        .toList();
    }

    String marks() {
        return count != null ? "end" : starts == null ? "end" : ends == null ? "start" : "start and end";
    }
}

package org.commonwatt.meter.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.table.Column;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** The columns of a table that has a day in each row: one for each period, headed by its time or its number. */
final class DaySlots {
    private static final int MIN_CLOCKS = 3;
    private static final int DAY_MINUTES = 24 * 60;
    private static final Pattern COUNT = Pattern.compile("(?:\\p{L}{1,9}[ _]?)?(\\d{1,3})");

    private final List<TableColumn> slots;
    private final List<Column> values = new ArrayList<>();
    private final int[] startMinutes;
    private final int minutes;
    private final boolean counted;
    private final Column date;
    private final TableColumn dates;
    private String marks = "start and end";

    /** Takes one period's value. */
    interface Sink {
        void add(long start, int seconds, double value);
    }

    DaySlots(ColumnFinder finder, MeterOptions options, Wiring wiring) {
        List<Integer> indexes =
                indexes(finder.all().stream().map(TableColumn::name).toList());
        slots = indexes.stream().map(finder.all()::get).toList();
        counted = !CellShape.of(slots.get(0).name()).isTime();
        startMinutes = new int[slots.size()];
        minutes = counted ? secondsOfOneIn(slots.size()) / 60 : clockMinutes(finder, options);
        if (counted) {
            Arrays.setAll(startMinutes, k -> k * minutes);
            marks = "end";
        }
        if (options.minutes() != null && options.minutes() != minutes) {
            finder.fault("the headings are " + minutes + " minutes apart, but --minutes says " + options.minutes());
        }
        slots.forEach(slot -> finder.use(slot, "a period of " + minutes + " minutes"));
        List<TableColumn> named = Stream.of(ColumnRole.DATE, ColumnRole.TIME, ColumnRole.START)
                .flatMap(role -> finder.chosen(role).stream())
                .toList();
        TableColumn found = finder.only(
                !named.isEmpty()
                        ? named
                        : ColumnFinder.prefer(
                                finder.free(column -> column.cells().hasTimes()
                                        || (column.isTime() && !column.cells().isOnlyText())),
                                column -> column.isTime() && column.heading().sure()),
                ColumnRole.DATE);
        if (found == null) {
            throw finder.refusal("no column is known to hold the date; give --date-column; " + finder.listed());
        }
        dates = found;
        date = wiring.add(Column.time("date"), dates);
        finder.use(dates, "date");
    }

    static boolean areAmong(List<String> headings) {
        return !indexes(headings).isEmpty();
    }

    /** The length of a period, in a day of so many; 0 if no day has that many. */
    static int secondsOfOneIn(int periods) {
        return IntStream.of(1, 2, 4, 6, 12)
                .filter(inAnHour -> periods == 24 * inAnHour || periods == 25 * inAnHour || periods == 23 * inAnHour)
                .map(inAnHour -> 3600 / inAnHour)
                .findFirst()
                .orElse(0);
    }

    private static List<Integer> indexes(List<String> headings) {
        List<Integer> clocks = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        for (int k = 0; k < headings.size(); k++) {
            Matcher count = COUNT.matcher(headings.get(k));
            if (CellShape.of(CellShape.from(headings.get(k))) == CellShape.CLOCK) {
                clocks.add(k);
            } else if (k > 0 && count.matches() && Integer.parseInt(count.group(1)) == counts.size() + 1) {
                counts.add(k);
            }
        }
        return clocks.size() >= MIN_CLOCKS
                ? clocks
                : secondsOfOneIn(counts.size()) > 0 && counts.size() % 23 != 0 ? counts : List.of();
    }

    private int clockMinutes(ColumnFinder finder, MeterOptions options) {
        Arrays.setAll(
                startMinutes,
                k -> CellShape.minuteOfDay(CellShape.from(slots.get(k).name())));
        int step = Math.floorMod(startMinutes[1] - startMinutes[0], DAY_MINUTES);
        for (int k = 1; k < startMinutes.length; k++) {
            int own = Math.floorMod(startMinutes[k] - startMinutes[k - 1], DAY_MINUTES);
            // The hour that the clocks repeat may have columns of its own.
            if (step == 0
                    || step > MeterOptions.MAX_MINUTES
                    || (own != step && own != Math.floorMod(step - 60, DAY_MINUTES))) {
                throw finder.refusal(
                        slots.get(k).words() + " does not follow the one before it by an even step of at most an hour");
            }
        }
        if (CellShape.of(slots.get(0).name()) == CellShape.RANGE) {
            return step;
        }
        int last = startMinutes[startMinutes.length - 1];
        String shown = startMinutes[0] == 0 && last == DAY_MINUTES - step
                ? "start"
                : startMinutes[0] == step && last % DAY_MINUTES == 0 ? "end" : null;
        String stamp = options.stamp() != null ? options.stamp().toLowerCase(Locale.ROOT) : shown;
        if (stamp == null) {
            throw finder.refusal(
                    "the headings may mark the start or the end of a reading; give --stamp start or --stamp end");
        }
        if (shown != null && !shown.equals(stamp)) {
            throw finder.refusal("the headings run from " + slots.get(0).name() + " and so mark the " + shown
                    + ", but --stamp says otherwise");
        }
        marks = stamp;
        if (stamp.equals("end")) {
            Arrays.setAll(startMinutes, k -> Math.floorMod(startMinutes[k] - step, DAY_MINUTES));
        }
        return step;
    }

    /** A short day's row may end early. */
    void wire(Wiring wiring, @Nullable Unit unit) {
        for (int k = 0; k < slots.size(); k++) {
            Column column = Wiring.quantity(String.valueOf(slots.get(k).index() + 1), unit);
            values.add(wiring.add(k * minutes < 23 * 60 ? column : column.optional(), slots.get(k)));
        }
    }

    void read(Row row, ZoneId zone, Sink sink) {
        Instant midnight = row.loneTime(date);
        double[] cells = values.stream()
                .mapToDouble(column -> MeterRow.directed(row, column))
                .toArray();
        if (midnight == null || !row.isSound()) {
            return;
        }
        LocalDate day = midnight.atZone(zone).toLocalDate();
        if (!day.atStartOfDay(zone).toInstant().equals(midnight)) {
            row.fault(date, "is not the start of a day in " + zone);
            return;
        }
        int periods = (int) Duration.between(midnight, day.plusDays(1).atStartOfDay(zone))
                        .toMinutes()
                / minutes;
        int filled = IntStream.range(0, cells.length)
                        .filter(k -> !Double.isNaN(cells[k]))
                        .max()
                        .orElse(-1)
                + 1;
        // On a day of 23 or 25 hours, values either keep to the clock or follow one another from midnight.
        if (startMinutes[0] == 0 && filled == periods && (counted || cells.length * minutes <= DAY_MINUTES)) {
            IntStream.range(0, periods)
                    .forEach(k -> sink.add(midnight.getEpochSecond() + 60L * minutes * k, 60 * minutes, cells[k]));
            return;
        }
        Set<Integer> passed = new HashSet<>();
        for (int k = 0; k < cells.length; k++) {
            LocalDateTime start = day.atStartOfDay().plusMinutes(startMinutes[k]);
            List<ZoneOffset> offsets = zone.getRules().getValidOffsets(start);
            int pass = passed.add(startMinutes[k]) ? 0 : 1;
            if (pass < offsets.size() && startMinutes[k] < DAY_MINUTES) {
                sink.add(start.toEpochSecond(offsets.get(pass)), 60 * minutes, cells[k]);
            } else if (cells[k] > 0) {
                row.fault(values.get(k), "has a value, but " + day + " has no such period in " + zone);
            }
        }
    }

    TableColumn dates() {
        return dates;
    }

    int size() {
        return slots.size();
    }

    String marks() {
        return marks;
    }
}

package org.commonwatt.prices.internal;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times of one series. It writes them out as a plain table, line for line, so that the order of day and month
 * and the repeated hour are settled as in every other table.
 */
final class TableTimes {
    private static final Column TIME = Column.time("time");
    private static final Column END = Column.time("end");
    private static final long GRID_SECONDS = 300;

    /**
     * A row as it is written.
     *
     * @param end empty if the table has none
     * @param number that of its hour or period within the day, where {@code time} is only a date
     */
    record Written(
            long line,
            String time,
            String end,
            int number,
            @Nullable Double perKwh) {}

    private record Timed(
            Written row, Instant time, @Nullable Instant end) {}

    private final InputFile file;
    private final boolean timesAreEnds;
    private final List<Timed> rows = new ArrayList<>();

    TableTimes(InputFile file, List<Written> written, TableOptions options, boolean timesAreEnds) {
        this.file = file;
        this.timesAreEnds = timesAreEnds;
        Map<Long, Written> byLine = new HashMap<>();
        StringBuilder text = new StringBuilder("time\tend");
        // A table without a header has data on line 1, so every line is one further down, and faults are moved back.
        long line = 0;
        for (Written row : written) {
            text.append("\n".repeat((int) (row.line() - line))).append(cell(row.time()) + "\t" + cell(row.end()));
            line = row.line();
            byLine.put(line + 1, row);
        }
        InputFile plain = InputFile.of("", text.toString().getBytes(StandardCharsets.UTF_8));
        try {
            TableReader.read(plain, List.of(TIME, END), options, row -> add(row, byLine.get(row.line())));
        } catch (BadInputException e) {
            // The hour that the clocks skip may have rows, as long as they have no price.
            Set<Long> blank = written.stream()
                    .filter(row -> row.perKwh() == null)
                    .map(Written::line)
                    .collect(Collectors.toSet());
            FaultList faults = new FaultList();
            e.faults().forEach(fault -> {
                long at = Long.parseLong("0" + fault.place().replaceAll("\\D", "")) - 1;
                if (!blank.contains(at) || !fault.cause().contains("does not exist in")) {
                    faults.add(file.place(Math.max(at, 1)), fault.cause());
                }
            });
            faults.throwIfAny();
        }
    }

    private static String cell(String text) {
        return "\"" + ZoneNames.withOffset(text).replaceAll("[\"\\p{Cc}]", " ") + "\"";
    }

    private void add(Row row, @Nullable Written written) {
        Instant time = timesAreEnds ? row.endTime(TIME, "") : row.time(TIME, "");
        if (written == null || time == null) {
            return;
        }
        ZoneNames.markOf(written.time())
                .filter(mark ->
                        !timesAreEnds && !mark.zone().getRules().getOffset(time).equals(mark.offset()))
                .ifPresent(mark -> row.fault(TIME, "is marked " + mark.name() + ", which the clocks do not show then"));
        Instant end = written.end().isEmpty() ? null : row.timeAfter(END, time);
        rows.add(new Timed(written, time, end == null ? null : excluded(end)));
    }

    /** Some portals end the hour at 00:59 or 00:59:59. */
    private static Instant excluded(Instant end) {
        long missing = GRID_SECONDS - Math.floorMod(end.getEpochSecond(), GRID_SECONDS);
        return missing == 1 || missing == 60 ? Instant.ofEpochSecond(end.getEpochSecond() + missing) : end;
    }

    /** Where each row has its end, or none has. */
    List<Price> prices() {
        if (rows.stream().allMatch(row -> row.end() == null)) {
            return Steps.prices(
                    rows.stream()
                            .map(row -> new Steps.Point(row.time(), row.row().perKwh(), place(row)))
                            .toList(),
                    timesAreEnds);
        }
        List<Price> prices = new ArrayList<>();
        for (Timed row : rows) {
            if (row.row().perKwh() != null) {
                if (row.end() == null) {
                    throw new BadInputException(place(row), "has no end, as other rows have");
                }
                prices.add(new Price(row.time(), row.end(), row.row().perKwh(), place(row)));
            }
        }
        return prices;
    }

    /** Where rows are counted from 1 in each day. A day's last number must show its step, and so it must be whole. */
    List<Price> numberedPrices(ZoneId zone) {
        Map<Instant, Integer> lastOfDay = new HashMap<>();
        rows.stream()
                .filter(row -> row.row().perKwh() != null)
                .forEach(row -> lastOfDay.merge(row.time(), row.row().number(), Math::max));
        List<Price> prices = new ArrayList<>();
        for (Timed row : rows) {
            if (row.row().perKwh() == null) {
                continue;
            }
            int count = lastOfDay.getOrDefault(row.time(), 1);
            long minutes = Duration.between(row.time(), row.time().atZone(zone).plusDays(1))
                    .toMinutes();
            long step = minutes / count;
            if (step * count != minutes || !List.of(15L, 30L, 60L).contains(step)) {
                throw new BadInputException(
                        place(row),
                        "its day has " + minutes / 60 + " hours in " + zone + ", but numbers up to " + count
                                + "; give whole days, or times in place of numbers");
            }
            Instant end = row.time().plus(Duration.ofMinutes(step * row.row().number()));
            prices.add(new Price(
                    end.minus(Duration.ofMinutes(step)), end, row.row().perKwh(), place(row)));
        }
        return prices;
    }

    private String place(Timed row) {
        return file.place(row.row().line());
    }
}

package org.commonwatt.meter.internal;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.meter.internal.CounterDifferences.Count;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** Turns one meter's rows into entries: gives each its length and its energy, and adds up tariffs. */
final class MeterEntries {
    private static final int MAX_NOTES = 20;
    private static final int MIN_NIGHT_ROWS = 4;
    private static final int NIGHT_ROWS_FOR_EACH_WITH_ENERGY = 20;

    private final InputFile file;
    private final MeterOptions options;
    private final ZoneId zone;
    private final String id;
    private final Set<String> notes;
    private final FaultList faults = new FaultList();

    MeterEntries(InputFile file, MeterOptions options, ZoneId zone, String id, Set<String> notes) {
        this.file = file;
        this.options = options;
        this.zone = zone;
        this.id = id;
        this.notes = notes;
    }

    /** Takes rows of the same channels and units, in the file's order. */
    List<MeterEntry> of(List<MeterRow> rows) {
        ClockHabits.mend(rows, zone);
        boolean totals = Boolean.TRUE.equals(options.runningTotals());
        LongUnaryOperator lengths = totals ? stamp -> 0 : lengths(rows);
        Map<String, List<MeterRow>> byTariff = rows.stream()
                .collect(Collectors.groupingBy(row -> row.kind().tariff(), LinkedHashMap::new, Collectors.toList()));
        Map<String, List<MeterEntry>> entries = new LinkedHashMap<>();
        byTariff.forEach((tariff, own) -> entries.put(tariff, totals ? differences(own) : perPeriod(own, lengths)));
        List<MeterEntry> sum = entries.size() == 1 ? entries.values().iterator().next() : addUp(entries);
        if (rows.get(0).kind().assumed()) {
            checkAssumedImport(sum);
        }
        faults.throwIfAny();
        return sum;
    }

    private LongUnaryOperator lengths(List<MeterRow> rows) {
        MeterRow first = rows.get(0);
        if (options.minutes() != null || first.seconds() != 0) {
            return stamp -> options.minutes() != null ? 60L * options.minutes() : first.seconds();
        }
        int titled = first.kind().titledSeconds();
        // A title gives the step that the meter has now, which earlier rows may not have had.
        if (titled != 0
                && rows.size() < 4
                && rows.stream().allMatch(row -> (row.stamp() - first.stamp()) % titled == 0)) {
            return stamp -> titled;
        }
        return ReadingDuration.of(id, rows, file);
    }

    private List<MeterEntry> perPeriod(List<MeterRow> rows, LongUnaryOperator lengths) {
        Map<Channel, Unit> units = rows.get(0).kind().units();
        List<MeterEntry> entries = new ArrayList<>(rows.size());
        for (MeterRow row : rows) {
            long seconds = row.seconds() != 0 ? row.seconds() : lengths.applyAsLong(row.stamp());
            long start = row.kind().clock().isEnd() ? row.stamp() - seconds : row.stamp();
            entries.add(MeterEntry.of(
                    row.line(), start, start + seconds, channel -> microKwh(row, channel, seconds), row::isEstimated));
        }
        units.forEach((channel, unit) -> {
            if (!Boolean.TRUE.equals(options.perPeriod())
                    && unit.isEnergy()
                    && RunningTotals.resemble(withoutRepeats(entries, channel))) {
                faults.add(
                        file.place(entries.get(0).line()),
                        "the " + channel.words() + " of " + FaultList.quote(id)
                                + " looks like a meter's running total, since it does not go up and down; give"
                                + " --running-totals to read the differences between rows, or --per-period if each value is its period's own energy");
            }
        });
        return entries;
    }

    private static long[] withoutRepeats(List<MeterEntry> entries, Channel channel) {
        return IntStream.range(0, entries.size())
                .filter(k -> entries.get(k).has(channel)
                        && (k == 0
                                || entries.get(k).start() != entries.get(k - 1).start()
                                || !entries.get(k - 1).has(channel)))
                .mapToLong(k -> entries.get(k).microKwh(channel))
                .toArray();
    }

    private long microKwh(MeterRow row, Channel channel, long seconds) {
        Unit unit = row.kind().units().get(channel);
        return unit == null
                ? MeterReading.UNKNOWN
                : unit.microKwh(row.value(channel), seconds, cause -> faults.addIfFirst(file.place(row.line()), cause));
    }

    /** A row with a start and an end has the total at its end. */
    private List<MeterEntry> differences(List<MeterRow> rows) {
        List<MeterEntry> entries = new ArrayList<>();
        String place = file.place(rows.get(0).line());
        rows.get(0).kind().units().forEach((channel, unit) -> {
            List<Count> counts = new ArrayList<>();
            for (MeterRow row : rows) {
                long time = row.stamp() + (row.kind().clock().isEnd() ? 0 : row.seconds());
                Count count = new Count(row.line(), time, microKwh(row, channel, 0), row.isEstimated(channel));
                Count before = counts.isEmpty() ? null : counts.get(counts.size() - 1);
                if (count.microKwh() != MeterReading.UNKNOWN && (before == null || before.time() < time)) {
                    counts.add(count);
                } else if (before != null
                        && count.microKwh() != MeterReading.UNKNOWN
                        && count.microKwh() != before.microKwh()) {
                    faults.addIfFirst(
                            file.place(row.line()),
                            "has another total than line " + before.line() + " for the same time");
                }
            }
            int falls = (int) IntStream.range(1, counts.size())
                    .filter(k -> counts.get(k).microKwh() < counts.get(k - 1).microKwh())
                    .count();
            if (!unit.isEnergy() || (falls > 2 && 4 * falls > counts.size())) {
                faults.add(
                        place,
                        "the " + channel.words() + " of " + FaultList.quote(id)
                                + (unit.isEnergy() ? " goes up and down" : " is a power")
                                + ", so it is no running total; leave out --running-totals");
            } else if (!counts.isEmpty()
                    && IntStream.range(1, counts.size())
                            .noneMatch(k ->
                                    counts.get(k).time() - counts.get(k - 1).time() <= MeterReading.MAX_SECONDS)) {
                faults.addIfFirst(
                        place,
                        "no two running totals of " + FaultList.quote(id) + " are within " + MeterOptions.MAX_MINUTES
                                + " minutes, the longest that a reading lasts");
            } else {
                entries.addAll(new CounterDifferences(channel, this::note).of(counts));
            }
        });
        if (entries.isEmpty()) {
            faults.addIfFirst(place, "has no running totals of " + FaultList.quote(id));
        }
        return entries;
    }

    private void note(String text) {
        notes.add(notes.size() < MAX_NOTES ? text : "Further running totals were mended in the same ways.");
    }

    /** Where a period has a value under no tariff, that is the sum already. */
    private static List<MeterEntry> addUp(Map<String, List<MeterEntry>> tariffs) {
        Map<List<Long>, Map<String, MeterEntry>> periods = new LinkedHashMap<>();
        List<MeterEntry> sums = new ArrayList<>();
        tariffs.forEach((tariff, entries) -> entries.forEach(entry -> periods.computeIfAbsent(
                        List.of(entry.start(), entry.end()), period -> new LinkedHashMap<>())
                .merge(tariff, entry, (before, again) -> {
                    if (before.agreesWith(again)) {
                        return before.with(again);
                    }
                    // Stays apart, to be refused as an overlap.
                    sums.add(again);
                    return before;
                })));
        for (Map<String, MeterEntry> period : periods.values()) {
            MeterEntry whole = period.get("");
            Collection<MeterEntry> parts = whole != null && whole.hasValue() ? List.of(whole) : period.values();
            MeterEntry first = parts.iterator().next();
            sums.add(MeterEntry.of(
                    first.line(),
                    first.start(),
                    first.end(),
                    channel -> parts.stream()
                            .filter(part -> part.has(channel))
                            .mapToLong(part -> part.microKwh(channel))
                            .reduce(Long::sum)
                            .orElse(MeterReading.UNKNOWN),
                    channel -> parts.stream().anyMatch(part -> part.isEstimated(channel))));
        }
        return sums;
    }

    /** The same portals export a solar plant's feed-in in the same layout. */
    private void checkAssumedImport(List<MeterEntry> entries) {
        List<MeterEntry> night = entries.stream()
                .filter(entry -> entry.has(Channel.IMPORT)
                        && (Instant.ofEpochSecond(entry.start()).atZone(zone).getHour() + 2) % 24 < 6)
                .toList();
        if (night.size() >= MIN_NIGHT_ROWS
                && NIGHT_ROWS_FOR_EACH_WITH_ENERGY
                                * night.stream()
                                        .filter(entry -> entry.imported() > 0)
                                        .count()
                        < night.size()
                && entries.stream().anyMatch(entry -> entry.imported() > 0)) {
            faults.add(
                    file.place(entries.get(0).line()),
                    "the file names no direction, and its values are zero at night, as solar feed-in is; give --direction export or --direction import");
        }
        notes.add(
                "The file names no direction. It was read as import, as is usual for its portal; if it is not, give --direction export.");
    }
}

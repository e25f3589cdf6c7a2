package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Turns one register's running totals into readings, past glitches and resets. */
final class CounterDifferences {
    private static final int MAX_SPREAD_SECONDS = 86_400;
    private static final long MAX_HOME_MICRO_KWH_PER_HOUR = 50_000_000;
    private static final int LEAP_OVER_USUAL = 100;
    /** A fall by less than this share of the count is no reset, if the count is reached again. */
    private static final double SMALL_FALL = 0.1;

    private final Channel channel;
    private final Consumer<String> notes;

    /** What the register showed at a time. */
    record Count(long line, long time, long microKwh, boolean estimated) {}

    CounterDifferences(Channel channel, Consumer<String> notes) {
        this.channel = channel;
        this.notes = notes;
    }

    /** Takes counts in order of time, no two at one time. */
    List<MeterEntry> of(List<Count> counts) {
        long usual = usualRise(counts);
        List<MeterEntry> entries = new ArrayList<>();
        int good = 0;
        for (int k = 1; k < counts.size(); k++) {
            Count before = counts.get(good);
            Count count = counts.get(k);
            int resumed = endOfGlitch(counts, good, k, usual);
            if (resumed > k) {
                note(count, "is out of line with the rows around it, and was passed over");
                k = resumed - 1;
                continue;
            }
            if (count.microKwh() < before.microKwh() || isLeap(before, count, usual)) {
                note(count, "starts anew, as after a reset or a change of meter. The period before it is a gap");
                entries.add(
                        MeterEntry.of(count.line(), before.time(), count.time(), channel, MeterReading.UNKNOWN, false));
            } else {
                addRise(before, count, entries);
            }
            good = k;
        }
        return entries;
    }

    /** The index at which the counts go on from the last good one; {@code k} unless that is out of line. */
    private static int endOfGlitch(List<Count> counts, int good, int k, long usual) {
        Count level = counts.get(good);
        Count odd = counts.get(k);
        boolean fell = odd.microKwh() < level.microKwh();
        if (!fell && !isLeap(level, odd, usual)) {
            boolean spike = k + 1 < counts.size()
                    && counts.get(k + 1).microKwh() < odd.microKwh()
                    && counts.get(k + 1).microKwh() >= level.microKwh()
                    && odd.microKwh() - counts.get(k + 1).microKwh()
                            < counts.get(k + 1).microKwh();
            return spike ? k + 1 : k;
        }
        long fall = level.microKwh() - odd.microKwh();
        for (int next = k + 1;
                next < counts.size() && counts.get(next).time() - odd.time() <= 7L * MAX_SPREAD_SECONDS;
                next++) {
            Count count = counts.get(next);
            if (count.microKwh() >= level.microKwh() && !isLeap(level, count, usual)) {
                // A register that was reset climbs back step by step. After a glitch, it jumps.
                long jump = count.microKwh() - counts.get(next - 1).microKwh();
                return !fell || fall < SMALL_FALL * level.microKwh() || 2 * jump >= fall ? next : k;
            }
        }
        return k;
    }

    private static boolean isLeap(Count before, Count count, long usual) {
        long rise = count.microKwh() - before.microKwh();
        double hours = (count.time() - before.time()) / 3600.0;
        return rise > MAX_HOME_MICRO_KWH_PER_HOUR * hours && rise > LEAP_OVER_USUAL * (double) usual * hours;
    }

    /** The median rise in an hour, of the periods that have one. */
    private static long usualRise(List<Count> counts) {
        long[] rises = IntStream.range(1, counts.size())
                .mapToLong(k -> (long) (3600.0
                        * (counts.get(k).microKwh() - counts.get(k - 1).microKwh())
                        / (counts.get(k).time() - counts.get(k - 1).time())))
                .filter(rise -> rise > 0)
                .sorted()
                .toArray();
        return rises.length == 0 ? 0 : rises[(rises.length - 1) / 2];
    }

    private void addRise(Count before, Count count, List<MeterEntry> entries) {
        long rise = count.microKwh() - before.microKwh();
        long seconds = count.time() - before.time();
        if (seconds > MAX_SPREAD_SECONDS && rise > 0) {
            note(
                    count,
                    "rose by " + MeterReading.toKwh(rise).stripTrailingZeros().toPlainString()
                            + " kWh over more than a day, which is left as a gap");
            return;
        }
        boolean spread = seconds > MeterReading.MAX_SECONDS && rise > 0;
        if (spread) {
            note(count, "rose over more than an hour. That is spread evenly, and marked as estimated");
        }
        long given = 0;
        for (long done = 0; done < seconds && seconds <= MAX_SPREAD_SECONDS; done += MeterReading.MAX_SECONDS) {
            long until = Math.min(seconds, done + MeterReading.MAX_SECONDS);
            long due = until == seconds ? rise : Math.round((double) rise * until / seconds);
            entries.add(MeterEntry.of(
                    count.line(),
                    before.time() + done,
                    before.time() + until,
                    channel,
                    due - given,
                    spread || before.estimated() || count.estimated()));
            given = due;
        }
    }

    private void note(Count count, String what) {
        notes.accept("The " + channel.words() + " total on line " + count.line() + " " + what + ".");
    }
}

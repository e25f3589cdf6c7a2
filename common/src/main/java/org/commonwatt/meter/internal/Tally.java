package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.meter.internal.MeterSummary.Gap;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** Counts and sums a file's readings, which come by member and time, for its summary. */
final class Tally {
    private static final int MAX_GAPS_LISTED = 100;
    private static final int MAX_WARNINGS = 20;
    /** Above what a house connection of 3 x 63 A, or of 200 A at 240 V, can carry. */
    private static final int MAX_HOME_KW = 50;

    private final InputFile file;
    private final Map<Channel, BigDecimal> totals = new EnumMap<>(Channel.class);
    private final List<Gap> gaps = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final Set<String> warnedOf = new HashSet<>();
    private int gapCount;
    private long from = Long.MAX_VALUE;
    private long to = Long.MIN_VALUE;
    private int readings;
    private int missing;
    private int repeated;
    private int estimated;

    Tally(InputFile file) {
        this.file = file;
    }

    /** Notes each direction that a meter lacks. */
    void addChannels(Set<Channel> reported, List<Channel> zero) {
        for (Channel absent : Channel.ALL) {
            if (!reported.contains(absent) && reported.contains(absent.opposite())) {
                notes.add(
                        "The file has no " + absent.words()
                                + (zero.contains(absent)
                                        ? ", which counts as zero."
                                        : ", and an interval is settled only when both directions are known. Import that file too, or give --one-direction if the meter has none."));
            }
        }
    }

    void addRepeat() {
        repeated++;
    }

    void addMissing() {
        missing++;
    }

    /** Of a row, whether it has a value or not. */
    void addPeriod(long start, long end) {
        from = Math.min(from, start);
        to = Math.max(to, end);
    }

    void add(MeterEntry entry, MeterReading reading) {
        readings++;
        estimated += entry.estimated() != 0 ? 1 : 0;
        for (Channel channel : Channel.ALL) {
            BigDecimal kwh = reading.kwh(channel);
            if (kwh != null) {
                totals.merge(channel, kwh, BigDecimal::add);
                double kw = reading.microKwh(channel) / 1e6 * 3600 / (reading.end() - reading.start());
                if (kw > MAX_HOME_KW && warnings.size() < MAX_WARNINGS && warnedOf.add(reading.prosumer())) {
                    warnings.add(file.place(entry.line()) + ": the " + channel.words() + " of "
                            + FaultList.quote(reading.prosumer()) + " is a mean power of " + Math.round(kw)
                            + " kW, and a home stays below " + MAX_HOME_KW
                            + " kW; check the unit and the decimal mark, and that values are no running totals");
                }
            }
        }
    }

    void addGap(String prosumer, long since, long until, long line) {
        if (++gapCount <= MAX_GAPS_LISTED) {
            gaps.add(new Gap(prosumer, Instant.ofEpochSecond(since), Instant.ofEpochSecond(until), line));
        }
    }

    /** {@code remarks} are the source's own notes. */
    MeterSummary summary(int prosumers, Understood understood, List<String> remarks) {
        notes.addAll(remarks);
        return new MeterSummary(
                prosumers,
                readings,
                missing,
                repeated,
                estimated,
                totals.get(Channel.IMPORT),
                totals.get(Channel.EXPORT),
                totals.get(Channel.SHARED_IMPORT),
                totals.get(Channel.SHARED_EXPORT),
                Instant.ofEpochSecond(from),
                Instant.ofEpochSecond(to),
                gapCount,
                List.copyOf(gaps),
                List.copyOf(notes),
                List.copyOf(warnings),
                understood);
    }
}

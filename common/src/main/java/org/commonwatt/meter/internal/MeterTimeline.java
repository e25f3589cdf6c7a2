package org.commonwatt.meter.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.commonwatt.meter.internal.MeterSource.Meter;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** Puts one meter's entries in order of time, joins those of a period, and finds overlaps and gaps. */
final class MeterTimeline {
    private final InputFile file;
    private final String id;
    private final Meter meter;
    private final Tally tally;
    private final FaultList faults = new FaultList();
    private final Map<Channel, MeterEntry> latest = new EnumMap<>(Channel.class);
    private final List<Hole> holes = new ArrayList<>();

    /** A meter's readings that have a value, in order of time, and the line of each. */
    record Readings(String id, List<MeterReading> readings, long[] lines) {}

    private record Hole(long from, long to, long line) {}

    MeterTimeline(InputFile file, String id, Meter meter, Tally tally) {
        this.file = file;
        this.id = id;
        this.meter = meter;
        this.tally = tally;
    }

    /** With {@code oneDirection}, a direction of which the file tells nothing counts as zero. */
    Readings read(boolean oneDirection) {
        Set<Channel> channels = meter.channels();
        List<Channel> zero = Channel.ALL.stream()
                .filter(channel -> oneDirection
                        && channels.contains(channel.opposite())
                        && !channels.contains(channel.metered())
                        && !channels.contains(channel.shared()))
                .toList();
        tally.addChannels(channels, zero);
        List<MeterEntry> entries = joined();
        List<MeterReading> readings = new ArrayList<>(entries.size());
        LongStream.Builder lines = LongStream.builder();
        for (MeterEntry entry : entries) {
            follow(entry, entries.get(0).start());
            tally.addPeriod(entry.start(), entry.end());
            if (entry.hasValue()) {
                MeterReading reading = MeterReading.of(
                                id,
                                entry.start(),
                                entry.end(),
                                channel -> zero.contains(channel) ? 0 : entry.microKwh(channel))
                        .withEstimated(entry.estimated() != 0);
                MeterReading.timeFault(Instant.ofEpochSecond(entry.start()), Instant.ofEpochSecond(entry.end()))
                        .or(reading::sharingFault)
                        .ifPresent(cause -> faults.addIfFirst(file.place(entry.line()), cause));
                tally.add(entry, reading);
                readings.add(reading);
                lines.add(entry.line());
            }
        }
        faults.throwIfAny();
        tallyHoles(entries);
        return new Readings(id, readings, lines.build().toArray());
    }

    private List<MeterEntry> joined() {
        List<MeterEntry> sorted = new ArrayList<>(meter.entries());
        sorted.sort(Comparator.comparingLong(MeterEntry::start).thenComparingLong(MeterEntry::end));
        List<MeterEntry> joined = new ArrayList<>(sorted.size());
        for (MeterEntry entry : sorted) {
            int last = joined.size() - 1;
            if (last >= 0 && joined.get(last).agreesWith(entry)) {
                MeterEntry before = joined.get(last);
                if (before.isRepeatedBy(entry)) {
                    tally.addRepeat();
                } else {
                    joined.set(last, before.with(entry));
                }
            } else {
                joined.add(entry);
            }
        }
        return joined;
    }

    /** Each channel is followed apart, since their readings may differ in length. */
    private void follow(MeterEntry entry, long first) {
        for (Channel channel : meter.channels()) {
            if (!entry.has(channel)) {
                continue;
            }
            MeterEntry before = latest.put(channel, entry);
            long reached = before == null ? first : before.end();
            if (before != null && entry.start() < reached) {
                faults.addIfFirst(
                        file.place(entry.line()),
                        "overlaps the reading on line " + before.line() + ", at " + Instant.ofEpochSecond(entry.start())
                                + "; if the file's clock is not that of the zone, give --time-zone");
            } else if (entry.start() > reached) {
                holes.add(new Hole(reached, entry.start(), entry.line()));
            }
        }
    }

    /** A gap is a period in which any channel has no value. It shows at the first entry within it, or else after it. */
    private void tallyHoles(List<MeterEntry> entries) {
        if (entries.isEmpty()) {
            return;
        }
        MeterEntry last = entries.get(entries.size() - 1);
        long end = entries.stream().mapToLong(MeterEntry::end).max().orElseThrow();
        for (Channel channel : meter.channels()) {
            MeterEntry reached = latest.get(channel);
            if (reached == null || reached.end() < end) {
                holes.add(new Hole(reached == null ? entries.get(0).start() : reached.end(), end, last.line()));
            }
        }
        holes.sort(Comparator.comparingLong(Hole::from));
        int next = 0;
        for (int h = 0; h < holes.size(); ) {
            Hole hole = holes.get(h);
            long to = hole.to();
            for (; h < holes.size() && holes.get(h).from() <= to; h++) {
                to = Math.max(to, holes.get(h).to());
            }
            while (next < entries.size() && entries.get(next).start() < hole.from()) {
                next++;
            }
            tally.addGap(
                    id,
                    hole.from(),
                    to,
                    next < entries.size() ? entries.get(next).line() : hole.line());
            for (; next < entries.size() && entries.get(next).start() < to; next++) {
                tally.addMissing();
            }
        }
    }
}

package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.market.Fault;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.meter.internal.MeterSeries;

/** What one member's uploaded readings change. A value replaces each stored one that it overlaps in its channel. */
final class ReadingChanges {
    private final List<NewRun> runs = new ArrayList<>();
    private final Set<MeterRun.Value> superseded = new HashSet<>();
    private final List<MeterRun.Value> withdrawn = new ArrayList<>();
    private final BitSet changed = new BitSet();
    private final BitSet corrected = new BitSet();
    private final MeterSeries.Builder result = new MeterSeries.Builder();
    private final ReadingUpload.Member member;
    private final boolean anyShared;

    /** Readings whose values in one channel make a row of {@code meter_run}. */
    record NewRun(Channel channel, List<MeterReading> readings) {
        MeterReading first() {
            return readings.get(0);
        }

        long end() {
            return readings.get(readings.size() - 1).end();
        }

        boolean goesOnWith(Channel other, MeterReading next) {
            return other == channel
                    && next.estimated() == first().estimated()
                    && next.start() == end()
                    && next.end() - next.start() == first().end() - first().start()
                    && MeterRun.dayOf(next.start()) == MeterRun.dayOf(first().start());
        }
    }

    /** {@code stored} are the member's runs on {@link ReadingUpload.Member#days}. */
    ReadingChanges(ReadingUpload.Member member, List<MeterRun> stored) {
        this.member = member;
        anyShared = stored.stream().anyMatch(run -> Channel.SHARED.contains(run.channel))
                || member.readings().stream()
                        .anyMatch(one -> one.has(Channel.SHARED_IMPORT) || one.has(Channel.SHARED_EXPORT));
        for (Channel channel : Channel.ALL) {
            compare(
                    channel,
                    stored.stream()
                            .filter(run -> run.channel == channel)
                            .flatMap(run -> run.values().stream())
                            .sorted(Comparator.comparingLong(MeterRun.Value::start))
                            .toList());
        }
    }

    List<NewRun> runs() {
        return runs;
    }

    Set<MeterRun.Value> superseded() {
        return superseded;
    }

    /** The readings that are not stored exactly as they are. */
    List<MeterReading> changed() {
        return changed.stream().mapToObj(member.readings()::get).toList();
    }

    /** The stored values that go with nothing in their place. */
    List<MeterRun.Value> withdrawn() {
        return withdrawn;
    }

    String id() {
        return member.id();
    }

    /** How many of the changed readings replace a stored value, in any channel. */
    int corrected() {
        return corrected.cardinality();
    }

    /** Where more would be shared than metered. The two may have come in different uploads. */
    List<Fault> faults() {
        if (!anyShared) {
            return List.of();
        }
        MeterSeries series = result.build();
        List<Fault> faults = new ArrayList<>();
        for (int k = changed.nextSetBit(0);
                k >= 0 && faults.size() < ReadingUpload.MAX_FAULTS;
                k = changed.nextSetBit(k + 1)) {
            MeterReading reading = member.readings().get(k);
            String excess = series.excess(reading.start(), reading.end());
            if (excess != null) {
                faults.add(new Fault(
                        member.place().apply(k),
                        "together with the other readings at " + Instant.ofEpochSecond(reading.start()) + ", " + excess
                                + "; if both have changed, send them together"));
            }
        }
        return faults;
    }

    private void compare(Channel channel, List<MeterRun.Value> stored) {
        BitSet replaced = new BitSet();
        BitSet same = new BitSet();
        int first = 0;
        for (int k = 0; k < member.readings().size(); k++) {
            MeterReading reading = member.readings().get(k);
            if (!reading.has(channel)) {
                continue;
            }
            while (first < stored.size() && stored.get(first).end() <= reading.start()) {
                first++;
            }
            int after = first;
            while (after < stored.size() && stored.get(after).start() < reading.end()) {
                after++;
            }
            if (after > first && isSame(stored.get(first), reading, channel)) {
                same.set(first);
                continue;
            }
            replaced.set(first, after);
            changed.set(k);
            if (after > first) {
                corrected.set(k);
            }
            add(channel, reading);
        }
        withdraw(channel, stored, same, replaced);
        for (int k = 0; k < stored.size(); k++) {
            MeterRun.Value value = stored.get(k);
            if (replaced.get(k)) {
                superseded.add(value);
            } else if (anyShared) {
                result.add(channel, value.start(), value.end(), value.microKwh());
            }
        }
    }

    private void withdraw(Channel channel, List<MeterRun.Value> stored, BitSet same, BitSet replaced) {
        int next = 0;
        for (MeterReading period : member.withdrawn()) {
            for (;
                    period.has(channel)
                            && next < stored.size()
                            && stored.get(next).start() < period.end();
                    next++) {
                if (stored.get(next).end() > period.start() && !same.get(next) && !replaced.get(next)) {
                    replaced.set(next);
                    withdrawn.add(stored.get(next));
                }
            }
        }
    }

    private static boolean isSame(MeterRun.Value stored, MeterReading reading, Channel channel) {
        return stored.start() == reading.start()
                && stored.end() == reading.end()
                && stored.estimated() == reading.estimated()
                && stored.microKwh() == reading.microKwh(channel);
    }

    private void add(Channel channel, MeterReading reading) {
        if (runs.isEmpty() || !runs.get(runs.size() - 1).goesOnWith(channel, reading)) {
            runs.add(new NewRun(channel, new ArrayList<>(1)));
        }
        runs.get(runs.size() - 1).readings().add(reading);
        if (anyShared) {
            result.add(channel, reading.start(), reading.end(), reading.microKwh(channel));
        }
    }
}

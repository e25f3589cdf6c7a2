package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.meter.internal.MeterReading;

/** Writes readings to a table in batches, and keeps count of whose have changed, how many, and over what time. */
final class ReadingWriter {
    private static final int READINGS_FOR_EACH_BATCH = 20_000;

    private final RunTable table;
    private final String community;
    private final List<ReadingUpload.Member> batch = new ArrayList<>();
    private final List<Fault> faults = new ArrayList<>();
    private final Set<String> owners = new LinkedHashSet<>();
    private int batchSize;
    private long from = Long.MAX_VALUE;
    private long to = Long.MIN_VALUE;
    private int changed;
    private int corrected;

    ReadingWriter(RunTable table, String community) {
        this.table = table;
        this.community = community;
    }

    /** Takes each id at most once before the next {@link #finish}. */
    void add(ReadingUpload.Member member) {
        batch.add(member);
        batchSize += member.readings().size();
        if (batchSize >= READINGS_FOR_EACH_BATCH) {
            write();
        }
    }

    /** Writes the rest, and throws {@link BadInputException} with the faults of all. */
    void finish() {
        write();
        BadInputException.throwIfAny(
                faults.stream().limit(ReadingUpload.MAX_FAULTS).toList());
    }

    List<String> owners() {
        return List.copyOf(owners);
    }

    Instant from() {
        return Instant.ofEpochSecond(from);
    }

    Instant to() {
        return Instant.ofEpochSecond(to);
    }

    int changed() {
        return changed;
    }

    int corrected() {
        return corrected;
    }

    private void write() {
        if (!batch.isEmpty() && faults.size() < ReadingUpload.MAX_FAULTS) {
            List<ReadingChanges> changes = table.changes(community, batch);
            changes.forEach(this::count);
            table.apply(community, changes);
        }
        batch.clear();
        batchSize = 0;
    }

    private void count(ReadingChanges member) {
        faults.addAll(member.faults());
        List<MeterReading> readings = member.changed();
        readings.forEach(reading -> reach(reading.start(), reading.end()));
        member.withdrawn().forEach(value -> reach(value.start(), value.end()));
        if (!readings.isEmpty() || !member.withdrawn().isEmpty()) {
            owners.add(member.id());
        }
        changed += readings.size();
        corrected += member.corrected();
    }

    private void reach(long start, long end) {
        from = Math.min(from, start);
        to = Math.max(to, end);
    }
}

package org.commonwatt.cli.scenario;

import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** Finds what only the sorted rows show: repeats, overlaps, and prosumers missing from an interval. */
final class ProfileCheck {
    private final InputFile file;
    private final List<Prosumer> prosumers;
    private final IntervalGrid grid;
    private final FaultList faults;
    private final Map<Integer, Absence> absences = new TreeMap<>();

    private record Absence(Instant first, long count) {}

    ProfileCheck(InputFile file, List<Prosumer> prosumers, IntervalGrid grid, FaultList faults) {
        this.file = file;
        this.prosumers = prosumers;
        this.grid = grid;
        this.faults = faults;
    }

    /** {@code expected} holds the prosumers that every interval must have. */
    void check(SortedRowFile sorted, BitSet expected) {
        BitSet missing = new BitSet();
        SortedRowFile.Entry last = null;
        for (SortedRowFile.Cursor rows = sorted.rows(0, sorted.size()); rows.hasNext(); ) {
            SortedRowFile.Entry row = rows.next();
            if (last == null || row.epochSecond() != last.epochSecond()) {
                if (last != null) {
                    note(missing, start(last));
                    checkOverlap(last, row);
                }
                missing.or(expected);
            } else if (row.prosumer() == last.prosumer()) {
                faults.addIfFirst(
                        file.place(row.line(), ProfileTable.TIME),
                        name(row.prosumer()) + " has a row for " + text(start(row)) + " already, on line "
                                + last.line());
            }
            missing.clear(row.prosumer());
            last = row;
        }
        if (last != null) {
            note(missing, start(last));
        }
        absences.forEach((prosumer, absence) -> faults.add(
                file.name(),
                name(prosumer) + " has no row for " + text(absence.first())
                        + (absence.count() > 1 ? " and " + (absence.count() - 1) + " more of the intervals" : "")
                        + "; a missing row is never taken as zero, so add it or remove the interval"));
    }

    private void checkOverlap(SortedRowFile.Entry earlier, SortedRowFile.Entry row) {
        if (grid.holding(start(earlier)).end().isAfter(start(row))) {
            faults.addIfFirst(
                    file.place(row.line(), ProfileTable.TIME), "is within the interval from " + text(start(earlier)));
        }
    }

    private void note(BitSet missing, Instant start) {
        missing.stream()
                .forEach(prosumer -> absences.merge(
                        prosumer, new Absence(start, 1), (a, b) -> new Absence(a.first(), a.count() + b.count())));
    }

    private static Instant start(SortedRowFile.Entry row) {
        return Instant.ofEpochSecond(row.epochSecond());
    }

    private String name(int prosumer) {
        return "prosumer " + FaultList.quote(prosumers.get(prosumer).id());
    }

    private String text(Instant instant) {
        return Profiles.text(instant, grid.zone());
    }
}

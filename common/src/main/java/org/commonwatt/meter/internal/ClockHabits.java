package org.commonwatt.meter.internal;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.Comparator;
import java.util.List;

/** Mends the ways in which portals write the turn of a day and the hour that the clocks skip. */
final class ClockHabits {
    private static final int HOUR = 3600;

    private ClockHabits() {}

    /** Takes rows in the file's order, and leaves them in order of time. */
    static void mend(List<MeterRow> rows, ZoneId zone) {
        MeterRow.Clock clock = rows.get(0).kind().clock();
        if (clock == MeterRow.Clock.END_APART_FROM_DATE && rows.size() > 2) {
            moveMidnights(rows, zone);
        } else if (clock == MeterRow.Clock.COUNTED) {
            closeShortDays(rows, zone);
        }
        rows.sort(Comparator.comparingLong(MeterRow::stamp));
        if (clock.isEnd()) {
            dropPadding(rows, zone);
        }
    }

    /** A day's last end may be written 00:00 under that day's date. Its neighbours in the file show that. */
    private static void moveMidnights(List<MeterRow> rows, ZoneId zone) {
        long[] written = rows.stream().mapToLong(MeterRow::stamp).toArray();
        for (int k = 0; k < written.length; k++) {
            if (!hasNeighbourNear(written, k, written[k])) {
                ZonedDateTime time = Instant.ofEpochSecond(written[k]).atZone(zone);
                long next = time.plusDays(1).toEpochSecond();
                if (time.toLocalTime().equals(LocalTime.MIDNIGHT) && hasNeighbourNear(written, k, next)) {
                    rows.set(k, rows.get(k).at(next));
                }
            }
        }
    }

    private static boolean hasNeighbourNear(long[] stamps, int k, long time) {
        return (k > 0 && Math.abs(stamps[k - 1] - time) <= HOUR)
                || (k + 1 < stamps.length && Math.abs(stamps[k + 1] - time) <= HOUR);
    }

    /** A day of 23 hours may be counted to 24, with the skipped hour left out or given as zero. */
    private static void closeShortDays(List<MeterRow> rows, ZoneId zone) {
        // Counted on from midnight, the last periods of such a day fall on those of the next.
        for (int k = 1; k < rows.size(); k++) {
            Instant start = Instant.ofEpochSecond(rows.get(k).stamp());
            ZoneOffsetTransition change = zone.getRules().previousTransition(start);
            if (change == null || !change.isGap()) {
                continue;
            }
            long skip = change.toEpochSecond();
            long nextDay = change.getDateTimeAfter()
                    .toLocalDate()
                    .plusDays(1)
                    .atStartOfDay(zone)
                    .toEpochSecond();
            if (rows.get(k).stamp() != nextDay) {
                continue;
            }
            int first = k;
            while (first > 0
                    && rows.get(first - 1).stamp() >= skip
                    && rows.get(first - 1).stamp() < rows.get(first).stamp()) {
                first--;
            }
            int last = k;
            while (last + 1 < rows.size()
                    && rows.get(last + 1).stamp() > rows.get(last).stamp()
                    && rows.get(last + 1).stamp() < nextDay + HOUR) {
                last++;
            }
            boolean countedOn = last + 1 == rows.size() || rows.get(last + 1).stamp() <= nextDay;
            List<MeterRow> day = rows.subList(first, last + 1);
            if (countedOn && first < k && day.stream().noneMatch(row -> row.stamp() < skip + HOUR && row.hasEnergy())) {
                day.removeIf(row -> row.stamp() < skip + HOUR);
                day.replaceAll(row -> row.at(row.stamp() - HOUR));
            }
        }
    }

    /** Where the clocks skip from 02:00 to 03:00, both name one end, and the one without energy is padding. */
    private static void dropPadding(List<MeterRow> rows, ZoneId zone) {
        for (int k = rows.size() - 1; k > 0; k--) {
            MeterRow row = rows.get(k);
            MeterRow before = rows.get(k - 1);
            if (row.stamp() == before.stamp()
                    && row.hasEnergy() != before.hasEnergy()
                    && row.kind().equals(before.kind())) {
                ZoneOffsetTransition change = zone.getRules().nextTransition(Instant.ofEpochSecond(row.stamp() - 1));
                if (change != null && change.isGap() && change.toEpochSecond() == row.stamp()) {
                    rows.remove(row.hasEnergy() ? k - 1 : k);
                }
            }
        }
    }
}

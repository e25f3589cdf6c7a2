package org.commonwatt.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.table.TableOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/** Turns the times of one file into instants. It surveys them all first, and then reads them in the file's order. */
final class TimeParser {
    private static final int MAX_REMEMBERED = 40_000;

    private final @Nullable ZoneId zone;
    private final Map<String, WrittenTime> remembered = new HashMap<>();
    private final Map<String, WrittenTime> surveyed = new HashMap<>();
    private final Map<List<String>, Series> series = new HashMap<>();
    private @Nullable DateOrder order;
    private String orderSource = "--date-order asks for";

    /** Steps forward in time less steps back, if the day comes first and if the month does. */
    private long risesDayFirst;

    private long risesMonthFirst;

    TimeParser(TableOptions options) {
        zone = options.zone();
        order = options.dateOrder();
    }

    void survey(Column column, String cell, long line) {
        WrittenTime time;
        try {
            time = written(cell);
        } catch (DateTimeException e) {
            // The fault is reported when the cell is read.
            return;
        }
        if (order == null && time.shownOrder() != null) {
            order = time.shownOrder();
            orderSource = FaultList.quote(cell) + " on line " + line + " has";
        }
        WrittenTime before = surveyed.put(column.name(), time);
        if (before != null) {
            int step = step(before, time, DateOrder.DMY);
            risesDayFirst += step;
            risesMonthFirst += before.fixed() && time.fixed() ? step : step(before, time, DateOrder.MDY);
        }
    }

    /** Throws {@link DateTimeException}, with words that follow the cell in a fault. */
    Instant read(Column column, String seriesName, String cell, boolean ends) {
        WrittenTime time = inOrder(cell);
        LocalDateTime local = time.local(order);
        if (time.offset() != null) {
            return local.toInstant(time.offset());
        }
        boolean rising = (order == DateOrder.MDY ? risesMonthFirst : risesDayFirst) >= 0;
        return series.computeIfAbsent(List.of(column.name(), seriesName), name -> new Series(rising))
                .next(local, zone(), ends);
    }

    boolean isSkipped(String cell, boolean ends) {
        try {
            WrittenTime time = inOrder(cell);
            LocalDateTime local = time.local(order);
            ZoneOffsetTransition change =
                    time.offset() != null ? null : zone().getRules().getTransition(local);
            return change != null && change.isGap() && !(ends && local.equals(change.getDateTimeBefore()));
        } catch (DateTimeException e) {
            // The fault is reported when the cell is read.
            return false;
        }
    }

    /** A time that no neighbour can help to settle. */
    Instant lone(String cell) {
        WrittenTime time = inOrder(cell);
        LocalDateTime local = time.local(order);
        if (time.offset() != null) {
            return local.toInstant(time.offset());
        }
        ZoneOffsetTransition change = zone().getRules().getTransition(local);
        if (change == null) {
            return local.atZone(zone()).toInstant();
        }
        throw change.isGap()
                ? skipped(change, zone())
                : new DateTimeException("happens twice in " + zone + "; add " + change.getOffsetBefore() + " or "
                        + change.getOffsetAfter());
    }

    /** The first instant after {@code start} that the cell can mean, by the clock of the start or by its own. */
    Instant after(String cell, Instant start, boolean dateOfStart) {
        WrittenTime time = inOrder(cell);
        LocalDateTime local = time.local(order);
        for (int days = 0; days <= (dateOfStart ? 1 : 0); days++) {
            LocalDateTime end = local.plusDays(days);
            Instant first = time.offset() != null ? end.toInstant(time.offset()) : firstAfter(start, end);
            if (first.isAfter(start)) {
                return first;
            }
        }
        throw new DateTimeException("is not after the start");
    }

    /** Gives a time that is not after the start if no offset makes it so. */
    private Instant firstAfter(Instant start, LocalDateTime end) {
        Instant first = end.toInstant(zone().getRules().getOffset(start));
        for (ZoneOffset offset : zone().getRules().getValidOffsets(end)) {
            Instant other = end.toInstant(offset);
            if (other.isAfter(start) && (other.isBefore(first) || !first.isAfter(start))) {
                first = other;
            }
        }
        return first;
    }

    /** Each member of a file has the same times, so a year of quarter hours is remembered. */
    private WrittenTime written(String cell) {
        if (remembered.size() == MAX_REMEMBERED) {
            remembered.clear();
        }
        return remembered.computeIfAbsent(cell, WrittenTime::of);
    }

    private WrittenTime inOrder(String cell) {
        WrittenTime time = written(cell);
        if (order == null && time.needsOrder()) {
            throw new DateTimeException(
                    "may have the day or the month first, and no date in the file settles it; give --date-order dmy or --date-order mdy");
        }
        if (time.shownOrder() != null && time.shownOrder() != order) {
            throw new DateTimeException(
                    "does not have the " + (order == DateOrder.MDY ? "month" : "day") + " first, as " + orderSource);
        }
        return time;
    }

    private ZoneId zone() {
        if (zone == null) {
            throw new DateTimeException(
                    "has no offset from UTC, and no time zone is given; add one, or set timeZone (for a meter file, --time-zone)");
        }
        return zone;
    }

    private static DateTimeException skipped(ZoneOffsetTransition change, ZoneId zone) {
        return new DateTimeException("does not exist in " + zone + ", where the clocks skip from "
                + change.getDateTimeBefore().toLocalTime() + " to "
                + change.getDateTimeAfter().toLocalTime());
    }

    private static int step(WrittenTime from, WrittenTime to, DateOrder order) {
        try {
            return Integer.signum(to.local(order).compareTo(from.local(order)));
        } catch (DateTimeException e) {
            return 0;
        }
    }

    /** Where one series stands in the hour that the clocks repeat. */
    private static final class Series {
        private final Set<Instant> taken = new HashSet<>();
        private @Nullable LocalDateTime last;
        private @Nullable ZoneOffsetTransition repeat;
        private boolean rising;
        private boolean secondPass;

        Series(boolean rising) {
            this.rising = rising;
        }

        Instant next(LocalDateTime local, ZoneId zone, boolean ends) {
            ZoneOffsetTransition change = zone.getRules().getTransition(local);
            if (change != null && change.isGap()) {
                if (ends && local.equals(change.getDateTimeBefore())) {
                    return change.getInstant();
                }
                throw skipped(change, zone);
            }
            if (ends && change == null) {
                // Where clocks go back at 03:00, some meters end both passes of the hour at 03:00.
                ZoneOffsetTransition closed = zone.getRules().getTransition(local.minusNanos(1));
                if (closed != null && closed.isOverlap() && (closed.equals(repeat) || !rising)) {
                    change = closed;
                }
            }
            LocalDateTime before = last;
            last = local;
            if (change == null) {
                return local.atZone(zone).toInstant();
            }
            if (!change.equals(repeat)) {
                repeat = change;
                taken.clear();
                secondPass = false;
                rising = before == null ? rising : local.isAfter(before);
            } else if (before != null && (rising ? local.isBefore(before) : local.isAfter(before))) {
                secondPass = true;
            }
            Instant first = local.toInstant(rising ? change.getOffsetBefore() : change.getOffsetAfter());
            Instant second = local.toInstant(rising ? change.getOffsetAfter() : change.getOffsetBefore());
            if (!secondPass && taken.add(first)) {
                return first;
            }
            if (taken.add(second)) {
                return second;
            }
            throw new DateTimeException("is in the hour that " + zone
                    + " repeats, and comes too often or out of order; give its offset from UTC");
        }
    }
}

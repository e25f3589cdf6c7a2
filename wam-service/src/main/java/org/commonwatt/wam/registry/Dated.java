package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/** A value that holds from {@code start} until {@code end}. */
record Dated<T>(Instant start, Instant end, T value) {
    static final Instant BEGINNING = Instant.EPOCH;
    static final Instant FOREVER = Instant.parse("9999-01-01T00:00:00Z");

    /** An end that is absent is open. */
    static <T> Dated<T> of(@Nullable Instant start, @Nullable Instant end, T value) {
        return new Dated<>(
                Objects.requireNonNullElse(start, BEGINNING), Objects.requireNonNullElse(end, FOREVER), value);
    }

    /** Absent for an open end. */
    static @Nullable Instant shown(Instant time) {
        return time.equals(BEGINNING) || time.equals(FOREVER) ? null : time;
    }

    static void requireStart(@Nullable Instant time, String place) {
        List<Fault> faults = new ArrayList<>();
        checkStart(time, place, faults);
        BadInputException.throwIfAny(faults);
    }

    static void checkStart(@Nullable Instant time, String place, List<Fault> faults) {
        if (time != null && (time.isBefore(BEGINNING) || !time.isBefore(FOREVER) || hasFraction(time))) {
            faults.add(new Fault(place, "must be a whole second in the years 1970 to 9998, not " + time));
        }
    }

    private static boolean hasFraction(Instant time) {
        return !time.equals(Instant.ofEpochSecond(time.getEpochSecond()));
    }

    void checkDates(String place, List<Fault> faults) {
        checkStart(start, place + ".start", faults);
        checkStart(end.equals(FOREVER) ? null : end, place + ".end", faults);
        if (!end.isAfter(start)) {
            faults.add(new Fault(place + ".end", "must be after the start"));
        }
    }

    boolean holdsAt(Instant time) {
        return !start.isAfter(time) && end.isAfter(time);
    }

    boolean overlaps(Dated<?> other) {
        return start.isBefore(other.end) && end.isAfter(other.start);
    }

    /** The dates, for a message. */
    String dates() {
        return "from " + (start.equals(BEGINNING) ? "the beginning" : start)
                + (end.equals(FOREVER) ? " on" : " until " + end);
    }
}

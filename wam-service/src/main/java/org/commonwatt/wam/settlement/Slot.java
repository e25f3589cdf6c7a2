package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.Rules;
import org.jspecify.annotations.Nullable;

/**
 * An interval that is settled on its meters.
 *
 * @param billed absent if the ledger does not cover it yet, and so it has no live clearing
 */
record Slot(Interval interval, BasisRule rule, @Nullable BilledInterval billed) {

    /**
     * The slots that start within a span, in order: the billed intervals, and the schedule's intervals wherever those
     * and the live clearings leave room. One that is partly taken, as after a change of length, is cut to what is free.
     *
     * @param billed all that can overlap the span's intervals, and so for {@code live}
     */
    static List<Slot> within(
            Interval starts, Rules rules, List<BasisRule> bases, List<BilledInterval> billed, List<Interval> live) {
        List<Slot> slots = new ArrayList<>();
        billed.forEach(one -> slots.add(new Slot(one.interval(), one.rule(), one)));
        List<Interval> taken = Stream.concat(live.stream(), billed.stream().map(BilledInterval::interval))
                .sorted(Comparator.comparing(Interval::start))
                .toList();
        ZoneId zone = rules.profile().zone();
        for (Interval cell = rules.schedule().intervalAt(starts.start(), zone);
                cell.start().isBefore(starts.end());
                cell = rules.schedule().intervalAt(cell.end(), zone)) {
            free(cell, taken).forEach(part -> slots.add(new Slot(part, BasisRule.at(bases, part), null)));
        }
        return slots.stream()
                .filter(slot -> slot.rule.basis() != Basis.AWARDED && slot.startsWithin(starts))
                .sorted(Comparator.comparing(slot -> slot.interval.start()))
                .toList();
    }

    boolean startsWithin(Interval span) {
        return !interval.start().isBefore(span.start()) && interval.start().isBefore(span.end());
    }

    boolean overlaps(Interval other) {
        return other.start().isBefore(interval.end()) && other.end().isAfter(interval.start());
    }

    @Nullable
    Long clearing() {
        return billed == null ? null : billed.clearing();
    }

    /** The audit record of its newest settlement; absent if it has had none. */
    @Nullable
    Long recordSeq() {
        return billed == null ? null : billed.recordSeq();
    }

    private static List<Interval> free(Interval cell, List<Interval> taken) {
        List<Interval> parts = new ArrayList<>();
        Instant from = cell.start();
        for (Interval other : taken) {
            if (other.end().isAfter(from) && other.start().isBefore(cell.end())) {
                if (other.start().isAfter(from)) {
                    parts.add(new Interval(from, other.start()));
                }
                from = other.end();
            }
        }
        if (from.isBefore(cell.end())) {
            parts.add(new Interval(from, cell.end()));
        }
        return parts;
    }
}

package org.commonwatt.wam.settlement;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.Rules;

/** The schedule's intervals in a span, so that any choice of them is a set of bits. */
final class MonthGrid {
    private static final int MAX_STRETCHES = 5;

    private final List<Interval> cells = new ArrayList<>();
    private final long[] starts;
    private final long[] ends;

    /** Of the intervals from a midnight on that have ended by {@code until}. */
    MonthGrid(Rules rules, Instant midnight, Instant until) {
        Interval cell = rules.schedule().intervalAt(midnight, rules.profile().zone());
        while (!cell.end().isAfter(until)) {
            cells.add(cell);
            cell = rules.schedule().intervalAt(cell.end(), rules.profile().zone());
        }
        starts = cells.stream().mapToLong(one -> one.start().getEpochSecond()).toArray();
        ends = cells.stream().mapToLong(one -> one.end().getEpochSecond()).toArray();
    }

    int size() {
        return cells.size();
    }

    Interval get(int k) {
        return cells.get(k);
    }

    BitSet where(Predicate<Interval> test) {
        BitSet found = new BitSet();
        for (int k = 0; k < size(); k++) {
            found.set(k, test.test(get(k)));
        }
        return found;
    }

    /** The intervals that spans, which are in order of their starts, cover whole between them. */
    BitSet covered(List<Interval> spans) {
        BitSet found = new BitSet();
        long from = Long.MIN_VALUE;
        long to = Long.MIN_VALUE;
        for (Interval span : spans) {
            if (span.start().getEpochSecond() > to) {
                from = span.start().getEpochSecond();
            }
            to = Math.max(to, span.end().getEpochSecond());
            int first = countBelow(starts, from);
            found.set(first, Math.max(first, countBelow(ends, to + 1)));
        }
        return found;
    }

    /** The intervals that any span reaches into. */
    BitSet touched(List<Interval> spans) {
        BitSet found = new BitSet();
        spans.forEach(span -> found.set(
                countBelow(ends, span.start().getEpochSecond() + 1),
                countBelow(starts, span.end().getEpochSecond())));
        return found;
    }

    MonthOverview.Stretches stretches(BitSet chosen) {
        List<Interval> first = new ArrayList<>();
        int count = 0;
        int from = chosen.nextSetBit(0);
        while (from >= 0) {
            int to = chosen.nextClearBit(from);
            if (count++ < MAX_STRETCHES) {
                first.add(new Interval(get(from).start(), get(to - 1).end()));
            }
            from = chosen.nextSetBit(to);
        }
        return new MonthOverview.Stretches(chosen.cardinality(), count, first);
    }

    private static int countBelow(long[] sorted, long value) {
        int found = Arrays.binarySearch(sorted, value);
        return found >= 0 ? found : -found - 1;
    }
}

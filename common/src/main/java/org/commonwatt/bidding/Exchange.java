package org.commonwatt.bidding;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.commonwatt.mechanism.Quote;

/** One quote and the bids for it. */
final class Exchange {
    final int number;
    final Quote quote;

    /** By rung, then by member. The history shares these arrays, so a bid is stored once. */
    final double[][] bidsKw;

    /** By member, then by rung: its bid as it counts, where a bound has cut it. */
    private final Map<Integer, double[]> cutKw = new HashMap<>();

    final BitSet awaited;
    final BitSet answered = new BitSet();
    private final int askedCount;
    private int awaitedCount;

    Exchange(int number, Quote quote, int members, BitSet awaited) {
        this.number = number;
        this.quote = quote;
        this.bidsKw = new double[quote.prices().length][members];

        this.awaited = awaited;
        this.awaitedCount = awaited.cardinality();
        this.askedCount = awaitedCount;
    }

    void record(int member, double[] sharedKw) {
        for (int k = 0; k < bidsKw.length; k++) {
            // Adding zero turns -0.0 into 0.0.
            bidsKw[k][member] = sharedKw[k] + 0.0;
        }
        answered.set(member);
        awaited.clear(member);
        awaitedCount--;
    }

    void cut(int member, double[] sharedKw) {
        cutKw.put(member, sharedKw);
    }

    double countedKw(int rung, int member) {
        double[] cut = cutKw.isEmpty() ? null : cutKw.get(member);
        return cut == null ? bidsKw[rung][member] : cut[rung];
    }

    boolean isHalfAnswered() {
        return 2 * awaitedCount <= askedCount;
    }

    boolean isComplete() {
        return awaitedCount == 0;
    }

    boolean repeats(int member, double[] sharedKw) {
        for (int k = 0; k < bidsKw.length; k++) {
            if (Double.compare(bidsKw[k][member], sharedKw[k] + 0.0) != 0) {
                return false;
            }
        }
        return true;
    }
}

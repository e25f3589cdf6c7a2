package org.commonwatt.grid.internal;

import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;

/** An order of elimination that keeps a sparse factorisation sparse. A radial grid gets no fill at all. */
final class MinimumDegree {
    private MinimumDegree() {}

    /** Takes the vertex with the fewest neighbours next, and joins those to each other. Empties {@code neighbours}. */
    static int[] order(List<Set<Integer>> neighbours) {
        PriorityQueue<Long> queue = new PriorityQueue<>();
        for (int v = 0; v < neighbours.size(); v++) {
            queue.add(key(neighbours, v));
        }
        BitSet done = new BitSet();
        int[] order = new int[neighbours.size()];
        int count = 0;
        while (count < order.length) {
            long key = queue.remove();
            int v = (int) key;
            if (done.get(v) || key != key(neighbours, v)) {
                continue;
            }
            done.set(v);
            order[count++] = v;
            for (int other : neighbours.get(v)) {
                Set<Integer> around = neighbours.get(other);
                around.addAll(neighbours.get(v));
                around.remove(other);
                around.remove(v);
                queue.add(key(neighbours, other));
            }
            neighbours.get(v).clear();
        }
        return order;
    }

    private static long key(List<Set<Integer>> neighbours, int vertex) {
        return ((long) neighbours.get(vertex).size() << 32) | vertex;
    }
}

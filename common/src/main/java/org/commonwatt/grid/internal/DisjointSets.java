package org.commonwatt.grid.internal;

import java.util.stream.IntStream;

/** Union-find over the numbers from 0. A set is known by its lowest member. */
final class DisjointSets {
    private final int[] parent;

    DisjointSets(int size) {
        parent = IntStream.range(0, size).toArray();
    }

    int first(int member) {
        int at = member;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    void join(int one, int other) {
        int a = first(one);
        int b = first(other);
        parent[Math.max(a, b)] = Math.min(a, b);
    }
}

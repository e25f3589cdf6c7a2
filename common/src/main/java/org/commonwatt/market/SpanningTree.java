package org.commonwatt.market;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The buses that lines connect to the root, numbered breadth first: the root is 0, and a parent precedes its children.
 *
 * @param buses each connected bus's number
 * @param parent for each bus, the next one toward the root; -1 for the root
 * @param uplink for each bus, the index of the line to its parent; -1 for the root
 */
public record SpanningTree(Map<String, Integer> buses, int[] parent, int[] uplink) {
    public static SpanningTree of(String root, List<Line> lines) {
        Map<String, List<Integer>> linesAt = new HashMap<>();
        for (int l = 0; l < lines.size(); l++) {
            linesAt.computeIfAbsent(lines.get(l).fromBus(), bus -> new ArrayList<>())
                    .add(l);
            linesAt.computeIfAbsent(lines.get(l).toBus(), bus -> new ArrayList<>())
                    .add(l);
        }
        List<String> order = new ArrayList<>(List.of(root));
        Map<String, Integer> buses = new HashMap<>(Map.of(root, 0));
        int[] parent = new int[linesAt.size() + 1];
        int[] uplink = new int[parent.length];
        parent[0] = -1;
        uplink[0] = -1;
        for (int bus = 0; bus < order.size(); bus++) {
            for (int l : linesAt.getOrDefault(order.get(bus), List.of())) {
                Line line = lines.get(l);
                String other = line.fromBus().equals(order.get(bus)) ? line.toBus() : line.fromBus();
                if (buses.putIfAbsent(other, order.size()) == null) {
                    parent[order.size()] = bus;
                    uplink[order.size()] = l;
                    order.add(other);
                }
            }
        }
        return new SpanningTree(buses, Arrays.copyOf(parent, order.size()), Arrays.copyOf(uplink, order.size()));
    }

    /** The number of a connected bus. */
    public int numberOf(String bus) {
        return requireNonNull(buses.get(bus), bus);
    }
}

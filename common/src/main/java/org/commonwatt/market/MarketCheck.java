package org.commonwatt.market;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;

/** Finds every fault of a market in one pass, so that a user can fix them all at once. */
final class MarketCheck {
    private final Market market;
    private final List<Fault> faults = new ArrayList<>();

    MarketCheck(Market market) {
        this.market = market;
    }

    List<Fault> faults() {
        if (market.utility() != null) {
            faults.addAll(market.utility().faults("utility"));
        }
        checkLines();
        checkConstraints(checkCommunities());
        if (!market.lines().isEmpty()) {
            checkConnections();
        }
        return faults;
    }

    private void checkLines() {
        for (int l = 0; l < market.lines().size(); l++) {
            Line line = market.lines().get(l);
            String place = "lines[" + l + "]";
            Ids.check(line.fromBus(), place + ".fromBus", faults);
            Ids.check(line.toBus(), place + ".toBus", faults);
            if (line.fromBus().equals(line.toBus())) {
                fault(place, "joins bus '" + line.fromBus() + "' to itself");
            }
            if (line.limitKw() != null && !(line.limitKw() >= 0 && Double.isFinite(line.limitKw()))) {
                fault(place + ".limitKw", "must be 0 or more, not " + line.limitKw() + "; leave it out for no limit");
            }
            if (line.reactance() != null && !isPositive(line.reactance())) {
                fault(place + ".reactance", "must be above 0, not " + line.reactance());
            }
        }
    }

    private Set<String> checkCommunities() {
        Set<String> ids = new HashSet<>();
        for (int i = 0; i < market.communities().size(); i++) {
            Community community = market.communities().get(i);
            String place = "communities[" + i + "]";
            Ids.check(community.id(), place + ".id", faults);
            if (!ids.add(community.id())) {
                fault(place + ".id", "community '" + community.id() + "' is listed twice");
            }
            if (community.bus() != null) {
                Ids.check(community.bus(), place + ".bus", faults);
            }
            if (!isPositive(community.elasticity())) {
                fault(place + ".elasticity", "must be above 0, not " + community.elasticity());
            }
        }
        return ids;
    }

    private void checkConstraints(Set<String> communities) {
        Set<String> ids = new HashSet<>();
        for (int k = 0; k < market.constraints().size(); k++) {
            Constraint constraint = market.constraints().get(k);
            String place = "constraints[" + k + "]";
            Ids.check(constraint.id(), place + ".id", faults);
            if (!ids.add(constraint.id())) {
                fault(place + ".id", "constraint '" + constraint.id() + "' is listed twice");
            }
            if (!Double.isFinite(constraint.limitKw())) {
                fault(place + ".limitKw", "must be a finite number");
            }
            new TreeMap<>(constraint.factors()).forEach((community, factor) -> {
                if (!communities.contains(community)) {
                    fault(place + ".factors", "there is no community '" + community + "'");
                } else if (!Double.isFinite(factor)) {
                    fault(place + ".factors", "the factor of '" + community + "' must be a finite number");
                }
            });
        }
    }

    private void checkConnections() {
        SpanningTree tree = SpanningTree.of(market.root(), market.lines());
        if (tree.buses().size() == 1 && market.rootBus() != null) {
            fault("rootBus", "no line touches bus '" + market.root() + "'");
            return;
        }
        BitSet looped = linesInLoops(tree);
        for (int l = 0; l < market.lines().size(); l++) {
            Line line = market.lines().get(l);
            if (!tree.buses().containsKey(line.fromBus())) {
                fault(
                        "lines[" + l + "]",
                        "no path of lines leads from bus '" + line.fromBus() + "' to the root bus '" + market.root()
                                + "'");
            } else if (looped.get(l) && line.reactance() == null) {
                fault(
                        "lines[" + l + "].reactance",
                        "is needed, since the line from '" + line.fromBus() + "' to '" + line.toBus()
                                + "' is part of a loop");
            }
        }
        for (int i = 0; i < market.communities().size(); i++) {
            Community community = market.communities().get(i);
            if (community.bus() == null) {
                fault(
                        "communities[" + i + "].bus",
                        "community '" + community.id() + "' needs a bus, since the market has lines");
            } else if (!tree.buses().containsKey(community.bus())) {
                fault(
                        "communities[" + i + "].bus",
                        "no path of lines leads from bus '" + community.bus() + "' of community '" + community.id()
                                + "' to the root bus '" + market.root() + "'");
            }
        }
    }

    /** Each line outside the tree closes a loop with the tree's path between its ends. */
    private BitSet linesInLoops(SpanningTree tree) {
        BitSet looped = new BitSet();
        for (int l = 0; l < market.lines().size(); l++) {
            Integer from = tree.buses().get(market.lines().get(l).fromBus());
            Integer to = tree.buses().get(market.lines().get(l).toBus());
            if (from == null || to == null || tree.uplink()[from] == l || tree.uplink()[to] == l) {
                continue;
            }
            int far = Math.max(from, to);
            int near = Math.min(from, to);
            while (far != near) {
                looped.set(l);
                looped.set(tree.uplink()[far]);
                int next = tree.parent()[far];
                far = Math.max(next, near);
                near = Math.min(next, near);
            }
        }
        return looped;
    }

    private static boolean isPositive(double value) {
        return value > 0 && Double.isFinite(value);
    }

    private void fault(String place, String cause) {
        faults.add(new Fault(place, cause));
    }
}

package org.commonwatt.wam.clearing;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Member;

/** A small market and what is to go wrong in it, all drawn from one seed. */
final class FaultSchedule {
    final Random random;
    final Market market;
    final Map<String, List<SimulatedHome>> homes = new TreeMap<>();
    final Map<String, List<Long>> replicas = new TreeMap<>();

    /** Only faults that must cost nobody their place. */
    final boolean recoverable;

    /** One more agent falls silent in each round, against a deadline that has no room for so many full waits. */
    final boolean hurried;

    /** Whether the nodes are of a release that bounds no bids. */
    final boolean releasedNodes;

    final Set<Mishap> happened = EnumSet.noneOf(Mishap.class);

    /** What every node adds to each total of community c0, from the first round on. */
    double inventedKw;

    FaultSchedule(long seed, boolean releasedNodes) {
        this.releasedNodes = releasedNodes;
        random = new Random(new SplittableRandom(seed).nextLong());
        recoverable = seed % 4 == 0;
        hurried = seed % 20 == 1;
        List<Community> communities = new ArrayList<>();
        List<Line> lines = new ArrayList<>();
        int size = random.nextInt(2, 5);
        for (int c = 0; c < size; c++) {
            String id = "c" + c;
            communities.add(new Community(id, "b" + c, random.nextDouble(0.002, 0.02)));
            if (c > 0) {
                lines.add(new Line(
                        "b" + random.nextInt(c), "b" + c, random.nextBoolean() ? random.nextDouble(1, 8) : null, 1.0));
            }
            long node = random.nextInt(3);
            replicas.put(id, random.nextBoolean() ? List.of(node) : List.of(node, (node + 1) % 3));
            homes.put(
                    id,
                    IntStream.range(0, hurried ? 7 : random.nextInt(2, 7))
                            .mapToObj(j -> home(id, j))
                            .toList());
        }
        if (size > 2 && random.nextInt(4) == 0) {
            lines.add(new Line("b0", "loop", 5.0, 1.0));
            lines.add(new Line("loop", "b2", null, 1.0));
        }
        market = new Market(SimulatedHome.UTILITY, "b0", lines, communities, List.of());
    }

    List<SimulatedHome> homesOf(String community) {
        return Objects.requireNonNull(homes.get(community));
    }

    List<Long> replicasOf(String community) {
        return Objects.requireNonNull(replicas.get(community));
    }

    Bidding bidding(String community, List<Member> members) {
        return releasedNodes
                ? new Bidding(community, members, Simulation.SETTINGS, SimulatedHome.UTILITY)
                : Bidding.bounded(community, members, Simulation.SETTINGS, SimulatedHome.UTILITY);
    }

    boolean strikes(Mishap mishap, double chance) {
        boolean strikes = !hurried && random.nextDouble() < chance;
        if (strikes) {
            happened.add(mishap);
        }
        return strikes;
    }

    private SimulatedHome home(String community, int j) {
        String id = community + "-" + j;
        if (hurried) {
            return new SimulatedHome(id, random, community.equals("c0") && j < 5 ? Mishap.SILENT : null, j + 1);
        }
        List<Mishap> faults = Mishap.range(Mishap.SILENT, Mishap.CONTRADICTS_EARLIER_BID);
        Mishap fault = recoverable || random.nextInt(7) > 0 ? null : faults.get(random.nextInt(faults.size()));
        return new SimulatedHome(id, random, fault, fault == Mishap.OFFLINE ? 1 : random.nextInt(1, 6));
    }
}

package org.commonwatt.mechanism;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.commonwatt.market.Community;

/** Runs one community's loop at a fixed base price, and keeps its points between rounds as a WAM would. */
public final class OneLam {
    private OneLam() {}

    static double exportKw(RandomMarket drawn, Community community, double basePrice) {
        return Arrays.stream(sharesKw(new TestCommunities(drawn, Settings.defaults()), community, basePrice))
                .sum();
    }

    public static double[] sharesKw(Communities lam, Community community, double basePrice) {
        TreeMap<Double, Double> points = new TreeMap<>();
        double a = community.elasticity();
        for (int round = 1; round <= 50; round++) {
            Samples known = new Samples(unboxed(points.keySet()), unboxed(points.values()));
            Call call = new Call(community.id(), a, basePrice, known, null, List.of());
            Reply reply = lam.round(round, List.of(call)).get(0);
            if (Math.abs((basePrice - reply.sharingPrice()) / a - reply.exportKw()) <= 1e-6) {
                return lam.shares(round, List.of(reply)).orElseThrow().get(0).sharedKw();
            }
            for (int k = 0; k < reply.samples().prices().length; k++) {
                points.put(reply.samples().prices()[k], reply.samples().exportsKw()[k]);
            }
        }
        throw new AssertionError("community " + community.id() + " did not settle at base price " + basePrice);
    }

    private static double[] unboxed(Collection<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}

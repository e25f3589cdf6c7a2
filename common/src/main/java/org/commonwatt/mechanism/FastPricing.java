package org.commonwatt.mechanism;

import java.util.List;
import org.commonwatt.market.Community;

/** The {@code fast} WAM's price step: it keeps every point that the communities report, and clears those curves. */
final class FastPricing implements Pricing {
    private final List<Community> communities;
    private final SampledCurve[] curves;
    private final CurveClearing clearing;
    private String complaint = "";

    FastPricing(List<Community> communities, Grid grid, double toleranceKw) {
        this.communities = communities;
        curves = communities.stream()
                .map(community -> new SampledCurve(community.elasticity(), Samples.NONE))
                .toArray(SampledCurve[]::new);
        // Well inside the clearing's tolerance, so that what is left of the residuals comes from the sampling.
        double exactKw = Math.max(1e-10, Math.min(1e-4 * toleranceKw, 1e-7));
        clearing = grid.asTree()
                .<CurveClearing>map(tree -> new TreeClearing(grid, tree, communities.size(), exactKw))
                .orElseGet(() -> new NewtonClearing(grid, communities, exactKw));
    }

    @Override
    public Samples known(int community, double basePrice) {
        return curves[community].around(basePrice);
    }

    @Override
    public void learn(int community, Reply reply) {
        if (reply.restarted()) {
            curves[community] = new SampledCurve(communities.get(community).elasticity(), reply.samples());
        } else {
            curves[community].add(reply.samples());
        }
    }

    @Override
    public Prices next(Round round, double[] exportsKw) {
        // Prices that fall short are posted all the same: the replies to them may still be within the market's
        // tolerance.
        CurveClearing.Result result = clearing.clear(curves, round.prices());
        complaint = result.complaint();
        return result.prices();
    }

    @Override
    public String complaint() {
        return complaint;
    }
}

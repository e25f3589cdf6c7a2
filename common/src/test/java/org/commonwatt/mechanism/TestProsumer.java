package org.commonwatt.mechanism;

import java.util.stream.DoubleStream;
import org.commonwatt.market.Tariff;

/** The paper's prosumer, for tests of the mechanism. The product's own is private to the agent's module. */
public record TestProsumer(
        String id,
        double demandKw,
        double minGenerationKw,
        double maxGenerationKw,
        double costLinear,
        double costQuadratic,
        double maxShareKw) {

    /** The share at which its marginal cost plus {@code elasticity · share} equals the price. */
    double shareKw(double price, double elasticity, Tariff utility) {
        double kw = generable((price - costLinear + elasticity * demandKw) / (costQuadratic + elasticity)) - demandKw;
        if (utility != null) {
            kw = clamp(kw, (price - utility.buyPrice()) / elasticity, (price - utility.sellPrice()) / elasticity);
        }
        return clamp(kw, -maxShareKw, maxShareKw);
    }

    /** The lowest cost of meeting its demand while it shares this much, by trying each output that could be best. */
    public double costPerHour(double sharedKw, Tariff utility) {
        double needKw = demandKw + sharedKw;
        if (utility == null) {
            return generationCost(generable(needKw));
        }
        return DoubleStream.of(
                        needKw,
                        (utility.buyPrice() - costLinear) / costQuadratic,
                        (utility.sellPrice() - costLinear) / costQuadratic)
                .filter(kw -> !Double.isNaN(kw))
                .map(this::generable)
                .map(kw ->
                        generationCost(kw) + (needKw - kw) * (needKw > kw ? utility.buyPrice() : utility.sellPrice()))
                .min()
                .orElseThrow();
    }

    private double generationCost(double kw) {
        return costLinear * kw + costQuadratic * kw * kw / 2;
    }

    private double generable(double kw) {
        return clamp(kw, minGenerationKw, maxGenerationKw);
    }

    private static double clamp(double value, double min, double max) {
        return value < min ? min : value > max ? max : value;
    }
}

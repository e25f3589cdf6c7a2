package org.commonwatt.cli.study;

import java.util.DoubleSummaryStatistics;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Tariff;

/** The prices over which a scenario's bids change: the tariff or, without one, the generators' marginal costs. */
record PriceRange(double low, double high) {
    static PriceRange of(StudyCase subject) {
        DoubleSummaryStatistics prices = new DoubleSummaryStatistics();
        Tariff utility = subject.market().utility();
        if (utility != null) {
            prices.accept(utility.sellPrice());
            prices.accept(utility.buyPrice());
        } else {
            for (Prosumer p : subject.scenario().prosumers()) {
                prices.accept(p.costLinear() + p.costQuadratic() * p.minGenerationKw());
                prices.accept(p.costLinear() + p.costQuadratic() * p.maxGenerationKw());
            }
            subject.exact().outcome().communities().forEach(position -> prices.accept(position.basePrice()));
        }
        if (prices.getCount() == 0) {
            return new PriceRange(0, 1);
        }
        double padding = prices.getMax() > prices.getMin() ? 0 : Math.max(Math.abs(prices.getMax()) / 2, 0.01);
        return new PriceRange(prices.getMin() - padding, prices.getMax() + padding);
    }

    double at(double fraction) {
        return low + fraction * (high - low);
    }
}

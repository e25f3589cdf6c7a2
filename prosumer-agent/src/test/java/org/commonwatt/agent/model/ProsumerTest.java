package org.commonwatt.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Community;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Optimality;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.TestProsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded prosumers, at prices below, within and above the tariff. */
class ProsumerTest {
    private static final double PRICE = 1e-6;
    private static final double KW = 1e-6;
    private static final double[] PRICES = {-0.15, 0, 0.03, 0.06, 0.12, 0.2, 0.5};

    /** One prosumer's bid at one price. {@code reference} has the same parameters and none of its code. */
    private record Bid(
            Prosumer prosumer,
            TestProsumer reference,
            double price,
            double elasticity,
            Tariff utility,
            double sharedKw) {
        Dispatch dispatch() {
            return prosumer.dispatch(sharedKw, utility);
        }
    }

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void aBidIsTheBestResponse(RandomMarket.Kind kind) {
        for (Bid bid : bids(kind)) {
            assertThat(bid.sharedKw())
                    .as("%s", bid)
                    .isCloseTo(
                            Optimality.bestResponse(bid.reference(), bid.price(), bid.elasticity(), bid.utility()),
                            within(KW))
                    .isEqualTo(bid.prosumer().shareKw(bid.price(), bid.elasticity(), bid.utility()));
        }
    }

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void aDispatchMeetsTheDemandAtTheLowestCostAndNeverBothBuysAndSells(RandomMarket.Kind kind) {
        for (Bid bid : bids(kind)) {
            Dispatch dispatch = bid.dispatch();
            assertThat(Math.min(dispatch.boughtKw(), dispatch.soldKw())).isZero();
            assertThat(dispatch.generationKw() + dispatch.boughtKw() - dispatch.soldKw())
                    .isCloseTo(bid.prosumer().demandKw() + bid.sharedKw(), within(1e-9));
            assertThat(dispatch.costPerHour())
                    .as("%s", bid)
                    .isCloseTo(bid.reference().costPerHour(bid.sharedKw(), bid.utility()), within(1e-7));
        }
    }

    /** A cap adds a multiplier of its own, which the paper does not have. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CAPPED")
    void theShadowPriceIsTheCostOfTheLastKilowatt(RandomMarket.Kind kind) {
        for (Bid bid : bids(kind)) {
            Prosumer p = bid.prosumer();
            Dispatch dispatch = bid.dispatch();
            double shadow = bid.price() - bid.elasticity() * bid.sharedKw();
            double generator = p.costLinear() + p.costQuadratic() * dispatch.generationKw();
            if (dispatch.generationKw() > p.minGenerationKw() + KW) {
                assertThat(shadow).isGreaterThanOrEqualTo(generator - PRICE);
            }
            if (dispatch.generationKw() < p.maxGenerationKw() - KW) {
                assertThat(shadow).isLessThanOrEqualTo(generator + PRICE);
            }
            Tariff utility = bid.utility();
            if (utility != null) {
                double min = dispatch.boughtKw() > KW ? utility.buyPrice() : utility.sellPrice();
                double max = dispatch.soldKw() > KW ? utility.sellPrice() : utility.buyPrice();
                assertThat(shadow).as("%s", bid).isBetween(min - PRICE, max + PRICE);
            }
        }
    }

    @Test
    void eachBadParameterIsNamed() {
        assertThat(new Prosumer("p", 1, 0, 2, 0.1, 0, Double.POSITIVE_INFINITY).faults())
                .isEmpty();
        assertThat(new Prosumer("", Double.NaN, 3, 2, 2e9, -1, -1).faults())
                .extracting(Fault::place)
                .containsExactlyInAnyOrder(
                        "id", "demandKw", "maxGenerationKw", "costLinear", "costQuadratic", "maxShareKw");
    }

    private static List<Bid> bids(RandomMarket.Kind kind) {
        List<Bid> bids = new ArrayList<>();
        double[] prices = PRICES.clone();
        for (int k = 0; k < prices.length && kind == RandomMarket.Kind.YEN; k++) {
            prices[k] *= 150;
        }
        for (long seed = 0; seed < 4; seed++) {
            RandomMarket drawn = RandomMarket.of(kind, seed);
            Tariff utility = drawn.market().utility();
            for (Community community : drawn.market().communities()) {
                List<Prosumer> members = drawn.membersAs(Prosumer::new).get(community.id());
                for (int j = 0; j < members.size(); j++) {
                    double[] sharedKw = new double[prices.length];
                    members.get(j).bid(prices, community.elasticity(), utility, sharedKw);
                    TestProsumer reference = drawn.members().get(community.id()).get(j);
                    for (int k = 0; k < prices.length; k++) {
                        bids.add(new Bid(
                                members.get(j), reference, prices[k], community.elasticity(), utility, sharedKw[k]));
                    }
                }
            }
        }
        assertThat(bids).isNotEmpty();
        return bids;
    }
}

package org.commonwatt.cli.bench;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Grid;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.jspecify.annotations.Nullable;

/** Clearings in this JVM, and the check that one is the equilibrium. */
final class InProcess {
    private InProcess() {}

    static Outcome clear(Scenario scenario, Settings settings, @Nullable Start start) {
        return WideAreaMarket.clear(
                scenario.market(),
                settings,
                start,
                new InProcessCommunities(scenario.market().utility(), settings, scenario.members()),
                round -> {});
    }

    static Samples millis(Scenario scenario, int warmUps, int runs) {
        return Samples.millis(
                warmUps, runs, () -> clear(scenario, Settings.defaults(), null), outcome -> check(scenario, outcome));
    }

    /** Every award is its prosumer's best response, and their sums balance, keep the limits and fit the prices. */
    static Outcome check(Scenario scenario, Outcome outcome) {
        WrongAnswerException.requireEqual("the status", outcome.status(), Status.CLEARED);
        Market market = scenario.market();
        double[] prices = outcome.communities().stream()
                .mapToDouble(Position::sharingPrice)
                .toArray();
        double[] exportsKw = new double[prices.length];
        double worstKw = 0;
        for (int i = 0; i < prices.length; i++) {
            Community community = market.communities().get(i);
            List<Prosumer> members = requireNonNull(scenario.members().get(community.id()));
            for (int j = 0; j < members.size(); j++) {
                double sharedKw = outcome.shares().get(i).sharedKw()[j];
                worstKw = Math.max(
                        worstKw,
                        Math.abs(sharedKw
                                - members.get(j).shareKw(prices[i], community.elasticity(), market.utility())));
                exportsKw[i] += sharedKw;
            }
        }
        WrongAnswerException.requireClose("the largest gap between an award and a best response", worstKw, 0, 1e-9);
        WrongAnswerException.requireClose(
                "the residuals",
                new Grid(market).residuals(outcome.prices(), prices, exportsKw).totalKw(),
                0,
                Settings.DEFAULT_TOLERANCE_KW);
        return outcome;
    }

    static double costPerHour(Scenario scenario, List<Shares> shares) {
        double cost = 0;
        for (Shares community : shares) {
            List<Prosumer> members = requireNonNull(scenario.members().get(community.community()));
            for (int j = 0; j < members.size(); j++) {
                cost += members.get(j)
                        .dispatch(community.sharedKw()[j], scenario.market().utility())
                        .costPerHour();
            }
        }
        return cost;
    }

    static Scenario with(Scenario scenario, Market market, Map<String, List<Prosumer>> members) {
        return new Scenario(
                scenario.name(),
                scenario.currency(),
                scenario.intervalMinutes(),
                scenario.timeZone(),
                market,
                members,
                scenario.defaultedElasticities());
    }
}

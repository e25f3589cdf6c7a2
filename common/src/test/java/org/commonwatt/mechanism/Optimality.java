package org.commonwatt.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;

/** The conditions that prove an equilibrium, worked out with none of the mechanism's code. */
public final class Optimality {
    private Optimality() {}

    public static void check(RandomMarket drawn, Outcome outcome, double toleranceKw) {
        assertThat(outcome.status()).as(outcome.reason()).isEqualTo(Status.CLEARED);
        Market market = drawn.market();
        double[][] factors = factors(market);
        double[] congestion = outcome.prices().congestionPrices();
        double[] flowsKw = new double[factors.length];
        double imbalanceKw = 0;
        for (int i = 0; i < market.communities().size(); i++) {
            double a = market.communities().get(i).elasticity();
            Position position = outcome.communities().get(i);
            List<TestProsumer> members = drawn.members().get(position.community());
            double exportKw = 0;
            for (int j = 0; j < members.size(); j++) {
                double sharedKw = outcome.shares().get(i).sharedKw()[j];
                assertThat(sharedKw)
                        .as("best response")
                        .isCloseTo(
                                bestResponse(members.get(j), position.sharingPrice(), a, market.utility()),
                                within(1e-5));
                exportKw += sharedKw;
            }
            double basePrice = outcome.prices().balancePrice();
            for (int k = 0; k < factors.length; k++) {
                basePrice += factors[k][i] * congestion[k];
                flowsKw[k] += factors[k][i] * exportKw;
            }
            assertThat(position.netExportKw()).as("net export").isCloseTo(exportKw, within(1e-9));
            assertThat((position.basePrice() - basePrice) / a).as("base price").isCloseTo(0, within(toleranceKw));
            assertThat((position.basePrice() - position.sharingPrice()) / a)
                    .as("pricing rule")
                    .isCloseTo(exportKw, within(toleranceKw));
            imbalanceKw += exportKw;
        }
        assertThat(imbalanceKw).as("imbalance").isCloseTo(0, within(toleranceKw));
        for (int k = 0; k < factors.length; k++) {
            boolean line = k < market.lines().size();
            double limitKw = line
                    ? Objects.requireNonNullElse(market.lines().get(k).limitKw(), 1e18)
                    : market.constraints().get(k - market.lines().size()).limitKw();
            assertThat(outcome.flowsKw()[k]).as("flow").isCloseTo(flowsKw[k], within(1e-6));
            assertThat(line ? Math.abs(flowsKw[k]) : flowsKw[k]).as("limit").isLessThanOrEqualTo(limitKw + toleranceKw);
            if (congestion[k] != 0) {
                assertThat(line || congestion[k] < 0)
                        .as("sign of a constraint's price")
                        .isTrue();
                assertThat(flowsKw[k])
                        .as("a priced limit is reached")
                        .isCloseTo(congestion[k] < 0 ? limitKw : -limitKw, within(toleranceKw));
            }
        }
    }

    /** Bisects on marginal cost + a·x = price. */
    public static double bestResponse(TestProsumer p, double price, double a, Tariff utility) {
        double low = -Math.min(p.maxShareKw(), 1e9);
        double high = -low;
        for (int step = 0; step < 70; step++) {
            double x = (low + high) / 2;
            double need = p.demandKw() + x;
            double marginal = need > p.maxGenerationKw()
                    ? 1e30
                    : need < p.minGenerationKw() ? -1e30 : p.costLinear() + p.costQuadratic() * need;
            if (utility != null) {
                marginal = Math.max(utility.sellPrice(), Math.min(utility.buyPrice(), marginal));
            }
            if (marginal + a * x < price) {
                low = x;
            } else {
                high = x;
            }
        }
        return low;
    }

    /** By limit and community, from the dense inverse of the network's matrix. Buses are numbers, and 0 is the root. */
    public static double[][] factors(Market market) {
        int n = 1
                + market.lines().stream()
                        .mapToInt(l -> Math.max(Integer.parseInt(l.fromBus()), Integer.parseInt(l.toBus())))
                        .max()
                        .orElse(0);
        double[][] m = new double[n][2 * n];
        for (Line line : market.lines()) {
            int f = Integer.parseInt(line.fromBus());
            int t = Integer.parseInt(line.toBus());
            m[f][f] += 1 / line.reactance();
            m[t][t] += 1 / line.reactance();
            m[f][t] -= 1 / line.reactance();
            m[t][f] -= 1 / line.reactance();
        }
        IntStream.range(1, n).forEach(r -> m[r][n + r] = 1);
        for (int pivot = 1; pivot < n; pivot++) {
            double[] row = m[pivot];
            double scale = row[pivot];
            Arrays.setAll(row, c -> row[c] / scale);
            for (int r = 1; r < n; r++) {
                double[] other = m[r];
                double times = r == pivot ? 0 : other[pivot];
                Arrays.setAll(other, c -> other[c] - times * row[c]);
            }
        }
        Stream<double[]> lines = market.lines().stream()
                .map(line -> market.communities().stream()
                        .mapToInt(c -> n + Integer.parseInt(c.bus()))
                        .mapToDouble(
                                c -> (m[Integer.parseInt(line.fromBus())][c] - m[Integer.parseInt(line.toBus())][c])
                                        / line.reactance())
                        .toArray());
        Stream<double[]> constraints = market.constraints().stream()
                .map(k -> market.communities().stream()
                        .mapToDouble(c -> k.factors().getOrDefault(c.id(), 0.0))
                        .toArray());
        return Stream.concat(lines, constraints).toArray(double[][]::new);
    }
}

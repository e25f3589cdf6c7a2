package org.commonwatt.cli.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Optimality;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.TestProsumer;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.type.context.NumberContext;

/** The paper's convex problems, written out variable by variable for ojAlgo, with none of the mechanism's code. */
final class ConvexProblem {
    /** The true cost, without the terms for competition, and each share, community by community. */
    record Solution(double costPerHour, double[] sharedKw) {}

    private final ExpressionsBasedModel model = new ExpressionsBasedModel();
    private final Expression objective;
    private final RandomMarket drawn;
    private final double pull;
    private final List<Variable> shares = new ArrayList<>();
    private final List<Variable> exports = new ArrayList<>();
    private final List<ToDoubleFunction<Optimisation.Result>> costs = new ArrayList<>();

    /** With {@code competing}, the objective has the terms a/2·y² and a/2·Σx². */
    ConvexProblem(RandomMarket drawn, boolean competing) {
        this.drawn = drawn;
        pull = drawn.market().communities().stream()
                .mapToDouble(c -> competing ? c.elasticity() / 100 : 1e-5)
                .min()
                .orElseThrow();
        objective = model.addExpression().weight(1000);
        for (Community community : drawn.market().communities()) {
            double a = competing ? community.elasticity() : 0;
            Variable y = model.addVariable();
            exports.add(y);
            objective.set(y, y, a / 2);
            Expression sum = model.addExpression().level(0).set(y, -1);
            for (TestProsumer member : drawn.members().get(community.id())) {
                Variable x = share(member, drawn.market().utility());
                objective.set(x, x, a / 2);
                sum.set(x, 1);
            }
        }
    }

    private Variable share(TestProsumer member, Tariff utility) {
        Variable x = model.addVariable();
        shares.add(x);
        if (Double.isFinite(member.maxShareKw())) {
            x.lower(-member.maxShareKw()).upper(member.maxShareKw());
        }
        Variable p = model.addVariable().lower(member.minGenerationKw()).upper(member.maxGenerationKw());
        addCost(p, member.costLinear(), member.costQuadratic());
        Expression balance =
                model.addExpression().level(member.demandKw()).set(p, 1).set(x, -1);
        if (utility != null) {
            Variable bought = model.addVariable().lower(0);
            Variable sold = model.addVariable().lower(0);
            addCost(bought, utility.buyPrice(), 0);
            addCost(sold, -utility.sellPrice(), 0);
            balance.set(bought, 1).set(sold, -1);
        }
        return x;
    }

    private void addCost(Variable variable, double linear, double quadratic) {
        objective.set(variable, linear).set(variable, variable, quadratic / 2);
        costs.add(result -> {
            double kw = result.doubleValue(model.indexOf(variable));
            return (linear + quadratic / 2 * kw) * kw;
        });
    }

    Optional<Solution> atBasePrice(double basePrice) {
        exports.forEach(y -> objective.set(y, -basePrice));
        return solve();
    }

    Optional<Solution> alone() {
        shares.forEach(x -> model.addExpression().level(0).set(x, 1));
        return solve();
    }

    Optional<Solution> local() {
        exports.forEach(y -> y.level(0));
        return solve();
    }

    Optional<Solution> wideArea() {
        Expression balance = model.addExpression().level(0);
        exports.forEach(y -> balance.set(y, 1));
        Market market = drawn.market();
        double[][] factors = Optimality.factors(market);
        int lines = market.lines().size();
        List<double[]> equalities = new ArrayList<>();
        addsTo(equalities, exports.stream().mapToDouble(y -> 1).toArray());
        // A community without members exports nothing.
        for (int i = 0; i < exports.size(); i++) {
            double[] row = new double[exports.size()];
            row[i] = drawn.members().get(market.communities().get(i).id()).isEmpty() ? 1 : 0;
            addsTo(equalities, row);
        }
        for (int k = 0; k < factors.length; k++) {
            Double limitKw = k < lines
                    ? market.lines().get(k).limitKw()
                    : Double.valueOf(market.constraints().get(k - lines).limitKw());
            boolean closed = k < lines && limitKw != null && limitKw == 0;
            if (limitKw != null && (!closed || addsTo(equalities, factors[k]))) {
                Expression flow = model.addExpression().upper(limitKw);
                if (k < lines) {
                    flow.lower(-limitKw);
                }
                for (int i = 0; i < exports.size(); i++) {
                    // The dense inverse leaves crumbs where a factor is 0, and a limit of 0 would make them binding.
                    flow.set(exports.get(i), Math.rint(factors[k][i] * 1e12) / 1e12);
                }
            }
        }
        return solve();
    }

    /** ojAlgo fails on an equality that follows from the others, as those of several closed lines may. */
    private static boolean addsTo(List<double[]> basis, double[] row) {
        double[] rest = row.clone();
        for (double[] unit : basis) {
            double along = IntStream.range(0, rest.length)
                    .mapToDouble(i -> rest[i] * unit[i])
                    .sum();
            Arrays.setAll(rest, i -> rest[i] - along * unit[i]);
        }
        double length =
                Math.sqrt(Arrays.stream(rest).map(value -> value * value).sum());
        if (length < 1e-9) {
            return false;
        }
        basis.add(Arrays.stream(rest).map(value -> value / length).toArray());
        return true;
    }

    /** ojAlgo needs a strictly convex objective, so a pull toward its last answer is added until that stops moving. */
    private Optional<Solution> solve() {
        int count = model.countVariables();
        double[] last = new double[count];
        for (int pass = 0; pass < 100; pass++) {
            ExpressionsBasedModel pulled = model.copy();
            // Its sparse solver, and its default of more digits, can cycle on these degenerate problems.
            pulled.options.sparse = false;
            pulled.options.solution = NumberContext.of(9, 7);
            pulled.options.iterations_abort = 200;
            Expression term = pulled.addExpression("pull").weight(1000 * pull);
            for (int v = 0; v < count; v++) {
                term.set(v, v, 0.5).set(v, -last[v]);
            }
            Optimisation.Result result = pulled.minimise();
            if (result.getState() == Optimisation.State.INFEASIBLE) {
                return Optional.empty();
            }
            if (!result.getState().isOptimal()) {
                throw new AssertionError("ojAlgo ended as " + result.getState());
            }
            double movedKw = 0;
            for (int v = 0; v < count; v++) {
                movedKw = Math.max(movedKw, Math.abs(result.doubleValue(v) - last[v]));
                last[v] = result.doubleValue(v);
            }
            if (movedKw < 1e-4) {
                return Optional.of(new Solution(
                        costs.stream()
                                .mapToDouble(cost -> cost.applyAsDouble(result))
                                .sum(),
                        shares.stream()
                                .mapToDouble(x -> result.doubleValue(model.indexOf(x)))
                                .toArray()));
            }
        }
        throw new AssertionError("ojAlgo ended without settling");
    }
}

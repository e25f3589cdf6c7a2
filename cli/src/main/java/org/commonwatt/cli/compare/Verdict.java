package org.commonwatt.cli.compare;

/** The result of one regime: solved, without a solution, or not converged. */
public sealed interface Verdict {
    /**
     * Money for the scenario's interval. The optima have no market, so they are priced at their marginal prices.
     *
     * @param totalCost generation cost plus purchases from the utility, less sales to it
     * @param operators what the communities' operators keep
     * @param congestionRent what the wide-area market keeps from price differences across full lines
     */
    record Solved(double totalCost, double operators, double congestionRent) implements Verdict {
        /** All that the prosumers pay, sharing included. */
        public double prosumersPay() {
            return totalCost + operators + congestionRent;
        }
    }

    /** No dispatch meets every demand within the regime's limits. */
    record NoSolution(String reason) implements Verdict {}

    /** The search gave up, so nothing is known: there may well be a solution. */
    record NotConverged(String reason) implements Verdict {}
}

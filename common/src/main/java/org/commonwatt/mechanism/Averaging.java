package org.commonwatt.mechanism;

import java.util.function.DoubleBinaryOperator;

/**
 * Asks for the paper's averaged best response.
 *
 * @param previousKw each member's last bid; empty at the start, when all count as 0
 */
public record Averaging(double rho, double[] previousKw) {
    public double previousKw(int member) {
        return previousKw.length == 0 ? 0 : previousKw[member];
    }

    /**
     * Step S1 of Algorithm 1. With the others' bids held fixed, a prosumer's best response solves
     * {@code μ(x) + 2a·x = price + a·previous}. That is its ordinary bid at another price and elasticity, so any model
     * that can bid under {@code fast} can bid here.
     *
     * @param response from a price and an elasticity to the ordinary bid, within the prosumer's cap
     */
    public static double bidKw(
            double price, double elasticity, double rho, double previousKw, DoubleBinaryOperator response) {
        return previousKw
                + rho * (response.applyAsDouble(price + elasticity * previousKw, 2 * elasticity) - previousKw)
                + 0.0;
    }
}

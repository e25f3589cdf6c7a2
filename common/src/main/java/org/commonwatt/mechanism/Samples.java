package org.commonwatt.mechanism;

/** Exact points of a community's curve: its net export at each of some rising sharing prices. */
public record Samples(double[] prices, double[] exportsKw) {
    public static final Samples NONE = new Samples(new double[0], new double[0]);
}

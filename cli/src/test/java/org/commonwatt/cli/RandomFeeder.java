package org.commonwatt.cli;

import java.util.Arrays;
import java.util.Random;

/** A radial low-voltage grid with a home at every bus, and a power flow of its own that shares no code with the product. */
final class RandomFeeder {
    static final int HOMES = 40;

    /** The source is bus 0 and the transformer's busbar bus 1. Home {@code h} is at bus {@code h + 2}. */
    private static final int BUSES = HOMES + 2;

    private static final double SOURCE_PU = 1.02;

    private final int[] parent = new int[BUSES];
    private final double[] r = new double[BUSES];
    private final double[] x = new double[BUSES];
    private final double[] ratingKva = new double[BUSES];

    RandomFeeder(Random random, int streets, double cablePu, double transformerKva) {
        for (int bus = 1; bus < BUSES; bus++) {
            parent[bus] = bus == 1 ? 0 : Math.max(1, bus - streets * (random.nextInt(6) == 0 ? 2 : 1));
            r[bus] = bus == 1 ? 12 / transformerKva : cablePu * (0.5 + random.nextDouble());
            x[bus] = bus == 1 ? 38 / transformerKva : 0.4 * r[bus];
            ratingKva[bus] = bus == 1 ? transformerKva : 400;
        }
    }

    String matpower() {
        StringBuilder buses = new StringBuilder();
        StringBuilder branches = new StringBuilder();
        for (int bus = 0; bus < BUSES; bus++) {
            buses.append(bus + (bus == 0 ? " 3" : " 1") + " 0 0 0 0 1 1 0 0.4 1 1.1 0.9\n");
            if (bus > 0) {
                branches.append(parent[bus] + " " + bus + " " + r[bus] + " " + x[bus] + " 0 " + ratingKva[bus] / 1000
                        + " 0 0 0 0 1\n");
            }
        }
        return "mpc.baseMVA = 1;\nmpc.bus = [" + buses + "];\nmpc.gen = [0 0 0 1 -1 " + SOURCE_PU
                + " 1 1 1 -1];\nmpc.branch = [" + branches + "];\n";
    }

    /** How much of the fullest rating or band is used, where 1 is all of it. By backward and forward sweeps. */
    double stress(double[] exportsKw) {
        double[] re = new double[BUSES];
        double[] im = new double[BUSES];
        Arrays.fill(re, SOURCE_PU);
        double stress = 0;
        for (int sweep = 0; sweep < 60; sweep++) {
            double[] upRe = new double[BUSES];
            double[] upIm = new double[BUSES];
            for (int bus = BUSES - 1; bus > 0; bus--) {
                double scale = bus < 2 ? 0 : exportsKw[bus - 2] / 1000 / (re[bus] * re[bus] + im[bus] * im[bus]);
                upRe[bus] += scale * re[bus];
                upIm[bus] += scale * im[bus];
                upRe[parent[bus]] += upRe[bus];
                upIm[parent[bus]] += upIm[bus];
            }
            stress = 0;
            for (int bus = 1; bus < BUSES; bus++) {
                re[bus] = re[parent[bus]] + r[bus] * upRe[bus] - x[bus] * upIm[bus];
                im[bus] = im[parent[bus]] + r[bus] * upIm[bus] + x[bus] * upRe[bus];
                double loading = 1000 * Math.hypot(upRe[bus], upIm[bus]) / ratingKva[bus];
                stress = Math.max(stress, Math.max(loading, Math.abs(Math.hypot(re[bus], im[bus]) - 1) / 0.1));
            }
        }
        return stress;
    }

    /** The kW lost by the smallest equal percentage cut that holds, of all exports or, with a sign of -1, all imports. */
    double equalCutKw(double[] wantedKw, int sign) {
        double low = 0;
        double high = 1;
        while (high - low > 1e-5) {
            double cut = (low + high) / 2;
            if (stress(Arrays.stream(wantedKw)
                            .map(kw -> sign * kw > 0 ? kw * (1 - cut) : kw)
                            .toArray())
                    <= 1) {
                high = cut;
            } else {
                low = cut;
            }
        }
        return high * Arrays.stream(wantedKw).map(kw -> Math.max(sign * kw, 0)).sum();
    }
}

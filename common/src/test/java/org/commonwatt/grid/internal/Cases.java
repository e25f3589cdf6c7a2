package org.commonwatt.grid.internal;

import java.nio.charset.StandardCharsets;
import org.commonwatt.table.InputFile;

/** Tiny grid files. */
final class Cases {
    /** A load of 0.5 + j0.2 pu behind 0.02 + j0.06 pu. A statement added to it stands on line 12. */
    static final String TWO_BUS = """
            function mpc = two
            mpc.version = '2';
            mpc.baseMVA = 10;
            mpc.bus = [
              1 3 0 0 0 0 1 1 0 20 1 1.1 0.9;
              2 1 5 2 0 0 1 1 0 20 1 1.1 0.9;
            ];
            mpc.gen = [1 0 0 9 -9 1 10 1 9 0];
            mpc.branch = [
              1 2 0.02 0.06 0 0 0 0 0 0 1;
            ];
            """;

    private Cases() {}

    static PowerGrid read(String text) {
        return GridFile.read(InputFile.of("case", text.getBytes(StandardCharsets.UTF_8)));
    }

    static PowerFlow flow(String text) {
        return PowerFlow.of(read(text));
    }

    /** The closed form for one load behind one impedance. */
    static double farEndPu(double sourcePu, double r, double x, double p, double q) {
        double half = sourcePu * sourcePu / 2 - r * p - x * q;
        return Math.sqrt(half + Math.sqrt(half * half - (r * r + x * x) * (p * p + q * q)));
    }
}

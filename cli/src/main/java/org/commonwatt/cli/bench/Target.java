package org.commonwatt.cli.bench;

import java.util.function.DoublePredicate;

/** What a figure should be, in the figure's unit. */
record Target(String words, double bound, DoublePredicate metBy) {
    static Target atMost(double bound) {
        return new Target("at most", bound, value -> value <= bound);
    }

    static Target atLeast(double bound) {
        return new Target("at least", bound, value -> value >= bound);
    }
}

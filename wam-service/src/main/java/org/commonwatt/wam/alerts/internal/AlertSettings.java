package org.commonwatt.wam.alerts.internal;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Fault;

/**
 * When a trouble counts.
 *
 * @param holdSeconds how long it must last to start, and be gone to end
 * @param agentsPercent the share of a community's agents that are many
 * @param readingsDays the age at which a member's latest reading is overdue
 */
record AlertSettings(int holdSeconds, int agentsPercent, int readingsDays) {
    /** Nodes and agents are back within the hold after a restart, and readings may come once a month. */
    static final AlertSettings INITIAL = new AlertSettings(60, 25, 40);

    List<Fault> faults() {
        List<Fault> faults = new ArrayList<>();
        check("holdSeconds", holdSeconds, 0, 86_400, faults);
        check("agentsPercent", agentsPercent, 1, 100, faults);
        check("readingsDays", readingsDays, 1, 3660, faults);
        return faults;
    }

    private static void check(String name, int value, int min, int max, List<Fault> faults) {
        if (value < min || value > max) {
            faults.add(new Fault(name, "must be from " + min + " to " + max + ", not " + value));
        }
    }
}

package org.commonwatt.cli.study;

import java.io.PrintWriter;

/** Reports the current step and, periodically, the progress of a long one. */
final class Progress {
    private static final long QUIET_NANOS = 2_000_000_000L;

    private final PrintWriter err;
    private final int steps;
    private int step;
    private long lastNanos;

    Progress(PrintWriter err, int steps) {
        this.err = err;
        this.steps = steps;
    }

    void step(String name) {
        step++;
        print("[" + step + "/" + steps + "] " + name);
    }

    void detail(String text) {
        if (System.nanoTime() - lastNanos >= QUIET_NANOS) {
            print("      " + text);
        }
    }

    private void print(String line) {
        err.println(line);
        err.flush();
        lastNanos = System.nanoTime();
    }
}

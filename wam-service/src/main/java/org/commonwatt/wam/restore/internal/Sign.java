package org.commonwatt.wam.restore.internal;

import java.util.Locale;

/** Why the WAM takes its database for a restored one. */
enum Sign {
    PROGRESS("The database was restored: it lacks records that this WAM has seen."),
    NODE("The database was restored: a node has seen a later state of it."),
    COPY("The database is a copy, such as a restored backup."),
    TIMELINE("The database is on a new timeline, as after a failover or a recovery to a point in time."),
    /** A disk that was rolled back looks like this and no different. It is no reason to report a restore. */
    OUTAGE("Intervals were missed, and no node can confirm that the database is as it was left.");

    private final String sentence;

    Sign(String sentence) {
        this.sentence = sentence;
    }

    String sentence() {
        return sentence;
    }

    String code() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package org.commonwatt.wam.clearing;

import org.commonwatt.audit.Entries;

/** What the leading WAM publishes, on its clearing thread, after each commit. */
final class ClearingEvents {
    private ClearingEvents() {}

    /** A clearing has its outcome. */
    record Finished(Clearing clearing, Entries.Result result) {}
}

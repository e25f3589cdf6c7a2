package org.commonwatt.wam.settlement.internal;

import java.util.List;
import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.wam.access.Caller;

/**
 * Saves a file's readings in their compact form, which is no API.
 *
 * @param <T> what saving them did
 */
public interface MeterFileSaver<T> {
    /** What saving did, with notes on what was left out and on members who lack a metering point's readings. */
    record Outcome<T>(T saved, List<String> notes) {}

    /**
     * Saves all or none. A dry run does all the work and rolls it back, so that it finds what the real one would.
     *
     * @param skipUnknown whether readings that are no member's are named and left out, rather than refused
     */
    Outcome<T> save(Caller caller, String community, MeterFile file, boolean dryRun, boolean skipUnknown);
}

package org.commonwatt.wam.settlement.internal;

import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.wam.access.Caller;

/**
 * Saves a file's readings in their compact form, which is no API.
 *
 * @param <T> what saving them did
 */
public interface MeterFileSaver<T> {
    /** Saves all or none. A dry run does all the work and rolls it back, so that it finds what the real one would. */
    T save(Caller caller, String community, MeterFile file, boolean dryRun);
}

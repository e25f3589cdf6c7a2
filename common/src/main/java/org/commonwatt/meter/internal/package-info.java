/** Meter readings: the reader of the files that portals and spreadsheets give, and each member's series. */
@NullMarked
package org.commonwatt.meter.internal;

import org.jspecify.annotations.NullMarked;

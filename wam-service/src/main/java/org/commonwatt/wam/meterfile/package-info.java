/** Meter readings from the files that portals and spreadsheets give. */
@NullMarked
package org.commonwatt.wam.meterfile;

import org.jspecify.annotations.NullMarked;

/** Meter files, as they are uploaded or checked from Java. */
@NullMarked
package org.commonwatt.wam.meterfile;

import org.jspecify.annotations.NullMarked;

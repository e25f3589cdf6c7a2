/** The physical grid: readers of its files, an AC power flow, and operating envelopes. Not an API. */
@NullMarked
package org.commonwatt.grid.internal;

import org.jspecify.annotations.NullMarked;

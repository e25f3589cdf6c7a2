/** Reads day-ahead prices as exchanges, portals and retailers publish them. Not an API. */
@NullMarked
package org.commonwatt.prices.internal;

import org.jspecify.annotations.NullMarked;

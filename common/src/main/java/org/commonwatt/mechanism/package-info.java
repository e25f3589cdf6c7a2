/** The two loops of the market. Nothing here reads a clock, does I/O or knows a prosumer's parameters. */
@NullMarked
package org.commonwatt.mechanism;

import org.jspecify.annotations.NullMarked;

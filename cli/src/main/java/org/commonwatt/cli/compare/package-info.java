/** The total cost of a scenario in each of five regimes, and who gets the saving. */
@NullMarked
package org.commonwatt.cli.compare;

import org.jspecify.annotations.NullMarked;

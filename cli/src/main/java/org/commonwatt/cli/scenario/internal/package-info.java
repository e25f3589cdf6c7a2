/** A scenario's tariffs, charges and rules of billing. It is no API. */
@NullMarked
package org.commonwatt.cli.scenario.internal;

import org.jspecify.annotations.NullMarked;

/** The {@code grid} command, and clearing inside operating envelopes. Not an API. */
@NullMarked
package org.commonwatt.cli.grid.internal;

import org.jspecify.annotations.NullMarked;

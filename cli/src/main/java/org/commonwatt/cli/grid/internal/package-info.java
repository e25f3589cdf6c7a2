/** The {@code grid} command. Not an API. */
@NullMarked
package org.commonwatt.cli.grid.internal;

import org.jspecify.annotations.NullMarked;

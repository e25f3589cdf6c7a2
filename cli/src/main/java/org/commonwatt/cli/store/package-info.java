/** Looks after an external database: its tables, and a market's move into it. */
@NullMarked
package org.commonwatt.cli.store;

import org.jspecify.annotations.NullMarked;

/** A node: it carries quotes and bids between the WAM and agents, and keeps nothing that a restart may not lose. */
@NullMarked
package org.commonwatt.lam;

import org.jspecify.annotations.NullMarked;

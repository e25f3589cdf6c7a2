/** The node's calls to the WAM: heartbeats, the roster, forwarded requests and missed outcomes. */
@NullMarked
package org.commonwatt.lam.internal.uplink;

import org.jspecify.annotations.NullMarked;

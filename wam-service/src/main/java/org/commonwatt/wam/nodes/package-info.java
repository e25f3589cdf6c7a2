/** The LAM nodes: their addresses, approval and rosters, and which replica runs each community. */
@NullMarked
package org.commonwatt.wam.nodes;

import org.jspecify.annotations.NullMarked;

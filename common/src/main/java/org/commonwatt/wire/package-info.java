/** The messages that agents, nodes and the WAM send each other, and their JSON form. */
@NullMarked
package org.commonwatt.wire;

import org.jspecify.annotations.NullMarked;

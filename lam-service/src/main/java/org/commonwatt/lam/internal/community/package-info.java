/** The live state of each community: held polls, the running attempt, its deadlines and the latest outcomes. */
@NullMarked
package org.commonwatt.lam.internal.community;

import org.jspecify.annotations.NullMarked;

/** The routes that the WAM calls: rounds, shares and outcomes. */
@NullMarked
package org.commonwatt.lam.internal.rounds;

import org.jspecify.annotations.NullMarked;

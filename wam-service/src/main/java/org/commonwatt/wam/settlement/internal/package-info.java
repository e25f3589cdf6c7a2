/** What settlement offers the WAM's other features, and nobody else. */
@NullMarked
package org.commonwatt.wam.settlement.internal;

import org.jspecify.annotations.NullMarked;

/** Money: the ledger, the meter readings that complete it, and statements. */
@NullMarked
package org.commonwatt.wam.settlement;

import org.jspecify.annotations.NullMarked;

package org.commonwatt.wam.settlement;

import org.jspecify.annotations.Nullable;

/** How far the ledger covers a period's clearings. {@code currency} is absent if it covers none. */
record Coverage(@Nullable String currency, int settled, int unsettled, int uncleared) {}

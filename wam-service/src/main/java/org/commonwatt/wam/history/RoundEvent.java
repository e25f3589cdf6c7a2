package org.commonwatt.wam.history;

import org.commonwatt.mechanism.Residuals;

/** The data of a {@code round} event. */
record RoundEvent(long clearing, int attempt, int round, int exchanges, double balancePrice, Residuals residuals) {}

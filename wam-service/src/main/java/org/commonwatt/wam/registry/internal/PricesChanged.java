package org.commonwatt.wam.registry.internal;

import java.time.Instant;

/**
 * Published inside a change to a named tariff, a charge or a member's tariff, after it is written. Intervals that
 * overlap the time from {@code from} until {@code to} may have other prices now. An open end is in 1970 or in 9999.
 *
 * @param utility true if it is the market's utility or time zone that changed. These have no dates, so the event spans
 *     all time, and {@link PriceBooks} must not be asked until the change is committed
 */
public record PricesChanged(Instant from, Instant to, boolean utility) {}

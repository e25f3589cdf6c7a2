package org.commonwatt.wam.clearing;

import java.time.Instant;
import org.commonwatt.market.Interval;

/** An interval that has been called for, and the time by which it must have its outcome. */
public record Clearing(long id, Interval interval, Instant deadline) {}

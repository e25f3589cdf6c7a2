package org.commonwatt.grid.internal;

/**
 * The range of net export that a member could use in one interval. With a {@code maxKw} below 0 it must import that much,
 * and with a {@code minKw} above 0 it must export that much. Neither is ever cut. A member that asks nothing
 * counts at its whole connection.
 */
public record Request(double minKw, double maxKw) {
    public Request {
        if (!(minKw <= maxKw && Double.isFinite(maxKw - minKw))) {
            throw new IllegalArgumentException("not a finite range: " + minKw + " to " + maxKw);
        }
    }
}

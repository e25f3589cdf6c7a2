package org.commonwatt.prices.internal;

/** A sound answer that holds no prices, as before they are published. */
public final class NoPricesException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NoPricesException(String cause) {
        super(cause);
    }
}

package org.commonwatt.wam.settlement;

/** A clearing's prices and quantities do not add up, by more than its tolerance and rounding can explain. */
final class UnbalancedEntryException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnbalancedEntryException(String message) {
        super(message);
    }
}

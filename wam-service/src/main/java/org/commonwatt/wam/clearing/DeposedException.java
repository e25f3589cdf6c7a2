package org.commonwatt.wam.clearing;

/** This replica was at work for the market, and has found that it no longer leads. */
final class DeposedException extends RuntimeException {
    private static final long serialVersionUID = 1;
}

package org.commonwatt.grid.internal;

/**
 * What an operator sets about envelopes.
 *
 * @param ratingMargin the share of each rating that is kept free
 * @param voltageMarginPu how far inside its band each voltage is kept
 * @param importFloorKw no import is cut below this
 */
public record EnvelopeRules(double ratingMargin, double voltageMarginPu, double importFloorKw) {
    public static final EnvelopeRules DEFAULTS = new EnvelopeRules(0, 0, 4.2);

    public EnvelopeRules {
        if (!(ratingMargin >= 0 && ratingMargin < 1 && voltageMarginPu >= 0 && importFloorKw >= 0)) {
            throw new IllegalArgumentException("margins and the floor are 0 or more, and a rating's margin is below 1");
        }
    }
}

package org.commonwatt.cli.bench;

/** What was measured gave a wrong result, so its speed means nothing. */
final class WrongAnswerException extends RuntimeException {
    private static final long serialVersionUID = 1;

    WrongAnswerException(String message) {
        super(message);
    }

    static void requireEqual(String what, Object found, Object expected) {
        if (!found.equals(expected)) {
            throw new WrongAnswerException(what + " is " + found + ", not " + expected);
        }
    }

    static void requireClose(String what, double found, double expected, double tolerance) {
        if (Double.isNaN(found - expected) || Math.abs(found - expected) > tolerance) {
            throw new WrongAnswerException(what + " is " + found + ", not " + expected);
        }
    }
}

package org.commonwatt.cli.stack;

/** A process of the local stack did not start or ended early. The message is meant for the user. */
public final class StackException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StackException(String message) {
        super(message);
    }

    StackException(String message, Exception cause) {
        super(message + ": " + cause, cause);
    }
}

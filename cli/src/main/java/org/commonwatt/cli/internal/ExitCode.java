package org.commonwatt.cli.internal;

/** What every command returns. */
public final class ExitCode {
    public static final int DONE = 0;

    /** No clearing, or a failed check. */
    public static final int FAILED = 1;

    /** Bad input or usage. */
    public static final int BAD_INPUT = 2;

    private ExitCode() {}
}

package org.commonwatt.cli;

/** What {@link Commonwatt#run} returns. Subpackages use the class in {@code internal}, to avoid a package cycle. */
public final class ExitCode {
    public static final int DONE = org.commonwatt.cli.internal.ExitCode.DONE;

    /** No clearing, or a failed check. */
    public static final int FAILED = org.commonwatt.cli.internal.ExitCode.FAILED;

    /** Bad input or usage. */
    public static final int BAD_INPUT = org.commonwatt.cli.internal.ExitCode.BAD_INPUT;

    private ExitCode() {}
}

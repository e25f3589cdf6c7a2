package org.commonwatt.cli.cycle;

import org.commonwatt.cli.cycle.inner.Inner;

/** Forms a package cycle with {@link Inner}, so that the rule against cycles is seen to catch one. */
public record Outer(Inner inner) {
    public static final int CONSTANT = 7;
}

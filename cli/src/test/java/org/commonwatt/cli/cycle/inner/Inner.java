package org.commonwatt.cli.cycle.inner;

import org.commonwatt.cli.cycle.Outer;

/** Uses its parent package only through a constant, which the compiler inlines. */
public final class Inner {
    public int value() {
        return Outer.CONSTANT;
    }
}

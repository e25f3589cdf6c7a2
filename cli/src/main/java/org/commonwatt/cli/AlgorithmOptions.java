package org.commonwatt.cli;

import org.commonwatt.market.BadInputException;
import org.commonwatt.mechanism.Settings;
import picocli.CommandLine.Mixin;

/**
 * A picocli mixin with the options that choose an algorithm and its settings. Subpackages use the class in
 * {@code internal}, to avoid a package cycle.
 */
public final class AlgorithmOptions {
    @Mixin
    private org.commonwatt.cli.internal.AlgorithmOptions options = new org.commonwatt.cli.internal.AlgorithmOptions();

    /** Throws {@link BadInputException}, naming each option that is wrong. */
    public Settings settings() {
        return options.settings();
    }
}

package org.commonwatt.cli.grid.internal;

import java.util.List;
import java.util.Locale;

/** Labelled rows for the terminal, laid out as a clearing's summary is. */
final class SummaryText {
    private final StringBuilder text = new StringBuilder();
    private final int maxListed;

    SummaryText(int maxListed) {
        this.maxListed = maxListed;
    }

    void row(String label, String value) {
        text.append(String.format(Locale.ROOT, "  %-16s%s%n", label, value));
    }

    void list(List<String> items) {
        items.stream().limit(maxListed).forEach(item -> row("", item));
        if (items.size() > maxListed) {
            row("", "and " + (items.size() - maxListed) + " more");
        }
    }

    @Override
    public String toString() {
        return text.toString();
    }
}

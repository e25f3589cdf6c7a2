package org.commonwatt.wam.invoice;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Text that is wrapped to a column of a page. Measures are in points. */
final class TextBlock {
    private final float left;
    private final float width;
    private final boolean alignedRight;
    private final List<Line> lines = new ArrayList<>();

    /** A line that begins at {@code x}. */
    record Line(TextStyle style, float x, String text) {}

    private TextBlock(float left, float right, boolean alignedRight) {
        this.left = left;
        this.width = right - left;
        this.alignedRight = alignedRight;
    }

    static TextBlock left(float left, float right) {
        return new TextBlock(left, right, false);
    }

    static TextBlock right(float left, float right) {
        return new TextBlock(left, right, true);
    }

    /** Adds a paragraph, if there is one. */
    TextBlock add(TextStyle style, @Nullable String text) {
        if (text != null) {
            for (String line : style.face().wrap(text, width / style.size())) {
                lines.add(new Line(style, alignedRight ? left + width - style.width(line) : left, line));
            }
        }
        return this;
    }

    /** Adds text that must not be broken, such as an amount, in smaller type if it is too wide. */
    TextBlock addWhole(TextStyle style, String text) {
        float needed = style.width(text) + 1;
        return add(needed > width ? style.sized(style.size() * width / needed) : style, text);
    }

    /** Adds blank lines, so that the next stands beside the other block's next. */
    void padTo(TextBlock other) {
        while (lines.size() < other.lines.size()) {
            lines.add(new Line(other.lines.get(lines.size()).style(), left, ""));
        }
    }

    List<Line> lines() {
        return lines;
    }

    float height() {
        return (float)
                lines.stream().mapToDouble(line -> line.style().lineHeight()).sum();
    }
}

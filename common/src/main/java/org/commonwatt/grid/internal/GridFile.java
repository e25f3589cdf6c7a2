package org.commonwatt.grid.internal;

import java.nio.charset.StandardCharsets;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;

/** Reads a network operator's grid file, or refuses it with the place and cause of each fault. */
public final class GridFile {
    public static final int MAX_BYTES = 128 << 20;

    private GridFile() {}

    /** The format follows from the content. */
    public static PowerGrid read(InputFile file) {
        String text = text(file);
        return isJson(text) ? PandapowerReader.read(file, text) : MatpowerReader.read(file, text);
    }

    /** What a scenario calls this file: {@code grid.json} or {@code grid.m}. */
    public static String nameInScenario(InputFile file) {
        return isJson(text(file)) ? "grid.json" : "grid.m";
    }

    /** Only comments and labels can hold anything but ASCII, so a wrong guess at their encoding does no harm. */
    private static String text(InputFile file) {
        String text = new String(file.bytes(MAX_BYTES), StandardCharsets.UTF_8);
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(
                    file.name(), "is binary or UTF-16; a grid file is MATPOWER's .m or pandapower's .json, in UTF-8");
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static boolean isJson(String text) {
        return text.stripLeading().startsWith("{");
    }
}

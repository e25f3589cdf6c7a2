package org.commonwatt.table;

import java.util.List;
import java.util.Locale;

/**
 * A column that a format defines.
 *
 * @param name in lower case with underscores; a last word {@code kw}, {@code kwh}, {@code w} or {@code wh} is the unit
 * @param required whether the header must have it
 */
public record Column(String name, Kind kind, boolean required) {
    private static final List<String> UNITS = List.of("kw", "kwh", "w", "wh");

    /** What its cells hold. */
    public enum Kind {
        TEXT,
        NUMBER,
        TIME
    }

    public static Column text(String name) {
        return new Column(name, Kind.TEXT, true);
    }

    public static Column number(String name) {
        return new Column(name, Kind.NUMBER, true);
    }

    public static Column time(String name) {
        return new Column(name, Kind.TIME, true);
    }

    boolean numeric() {
        return kind == Kind.NUMBER;
    }

    public Column optional() {
        return new Column(name, kind, false);
    }

    /** {@code cell} without this column's unit or, if the name gives none, without a currency sign. */
    String withoutUnit(String cell) {
        String unit = UNITS.stream()
                .filter(one -> name.endsWith("_" + one))
                .findFirst()
                .orElse(null);
        if (unit == null) {
            return cell.replaceFirst("(?<=^|^[-+])[$€£¥] ?| ?[$€£¥]$", "");
        }
        return cell.toLowerCase(Locale.ROOT).endsWith(unit)
                ? cell.substring(0, cell.length() - unit.length()).strip()
                : cell;
    }
}

package org.commonwatt.cli.scenario;

import java.nio.charset.Charset;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that reads a user's tables. */
public final class ReadOptions {
    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description =
                    "The decimal mark, for tables that do not show whether 1,234 is about one or over a thousand.")
    private TableOptions.@Nullable Decimal decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = EncodingName.class,
            description = "The encoding of files that are neither Unicode nor Windows-1252, such as Shift_JIS.")
    private @Nullable Charset encoding;

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy",
            description = "Whether the day or the month is first, for tables that do not show what 03/04/2026 means.")
    private TableOptions.@Nullable DateOrder dateOrder;

    public TableOptions tableOptions() {
        return new TableOptions(decimal, encoding, dateOrder, null);
    }

    static final class EncodingName implements ITypeConverter<Charset> {
        @Override
        public Charset convert(String name) {
            try {
                return Charset.forName(name);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(
                        "'" + name + "' is not a known encoding, as windows-1250, GBK or Shift_JIS are");
            }
        }
    }
}

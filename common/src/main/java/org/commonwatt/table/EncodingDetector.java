package org.commonwatt.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.IntPredicate;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/** Works out a file's encoding, and refuses to guess where a wrong guess would garble ids. */
final class EncodingDetector {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** Western words have an accent here and there. Cyrillic, Greek and Asian code pages give long runs. */
    private static final int MAX_WESTERN_RUN = 3;

    private EncodingDetector() {}

    static Charset detect(InputFile file, @Nullable Charset given) throws IOException {
        Charset marked = marked(file);
        if (marked != null) {
            return checked(file, marked);
        }
        if (decodes(file, StandardCharsets.UTF_8)) {
            return StandardCharsets.UTF_8;
        }
        if (given != null) {
            return checked(file, given);
        }
        if (!decodes(file, WESTERN)
                || firstRun(file, WESTERN, c -> c > 127, MAX_WESTERN_RUN + 1) > 0
                || firstRun(file, StandardCharsets.UTF_8, c -> c > 127 && c != '\uFFFD', 1) > 0) {
            throw new BadInputException(
                    firstUndecodable(file, StandardCharsets.UTF_8),
                    "is not UTF-8, and does not look like Windows-1252; save the file as UTF-8, or name its encoding,"
                            + " as in --encoding windows-1251");
        }
        return WESTERN;
    }

    /** What the first bytes show: a byte-order mark, or the zero bytes that UTF-16 gives plain letters. */
    private static @Nullable Charset marked(InputFile file) throws IOException {
        String start;
        try (InputStream in = file.open()) {
            start = HexFormat.of().formatHex(in.readNBytes(4));
        }
        if (start.equals("d0cf11e0")) {
            throw new BadInputException(
                    file.name(), "is an old workbook (.xls), or one with a password; save it as .xlsx or CSV");
        }
        if (start.equals("504b0304") || start.startsWith("1f8b")) {
            throw new BadInputException(file.name(), "is an archive, not text; unpack it");
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.matches("fffe.*|..00..00")) {
            return StandardCharsets.UTF_16LE;
        }
        if (start.matches("feff.*|00..00..")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.startsWith("efbbbf") ? StandardCharsets.UTF_8 : null;
    }

    private static Charset checked(InputFile file, Charset charset) throws IOException {
        if (!decodes(file, charset)) {
            throw new BadInputException(
                    firstUndecodable(file, charset),
                    "holds bytes that are not " + charset + "; save the file as UTF-8");
        }
        return charset;
    }

    private static boolean decodes(InputFile file, Charset charset) throws IOException {
        try (Reader reader = new InputStreamReader(file.open(), charset.newDecoder())) {
            reader.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private static String firstUndecodable(InputFile file, Charset charset) throws IOException {
        return file.place(firstRun(file, charset, c -> c == '\uFFFD', 1));
    }

    /** The first line with {@code length} such characters in a row; 0 if there is none. */
    private static long firstRun(InputFile file, Charset charset, IntPredicate kind, int length) throws IOException {
        try (Reader reader = file.open(charset)) {
            char[] chars = new char[8192];
            long line = 1;
            int run = 0;
            char before = 0;
            for (int n = reader.read(chars); n >= 0; n = reader.read(chars)) {
                for (int k = 0; k < n; k++) {
                    run = kind.test(chars[k]) ? run + 1 : 0;
                    if (run == length) {
                        return line;
                    }
                    if (chars[k] == '\r' || (chars[k] == '\n' && before != '\r')) {
                        line++;
                    }
                    before = chars[k];
                }
            }
            return 0;
        }
    }
}

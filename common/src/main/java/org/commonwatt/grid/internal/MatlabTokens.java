package org.commonwatt.grid.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;

/** The words, numbers and signs of a MATLAB file, one at a time, without its comments and line continuations. */
final class MatlabTokens {
    enum Kind {
        NUMBER,
        NAME,
        TEXT,
        SIGN,
        END
    }

    private static final Pattern NUMBER = Pattern.compile("(\\d+(\\.(?![*/^]|\\.\\.)\\d*)?|\\.\\d+)([eEdD][-+]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*");
    private static final Pattern TEXT = Pattern.compile("'([^'\\n]++|'')*+'|\"[^\"\\n]*\"");
    private static final Pattern SIGN = Pattern.compile("\\.[*/^]|.", Pattern.DOTALL);

    private final InputFile file;
    private final String source;
    private final Matcher matcher;
    private int at;
    private int line = 1;
    private Kind kind = Kind.SIGN;
    private String text = "";
    private boolean spaceBefore;

    MatlabTokens(InputFile file, String source) {
        this.file = file;
        this.source = source.replace("\r\n", "\n").replace('\r', '\n');
        matcher = NUMBER.matcher(this.source);
        next();
    }

    Kind kind() {
        return kind;
    }

    String text() {
        return text;
    }

    int line() {
        return line;
    }

    boolean spaceBefore() {
        return spaceBefore;
    }

    boolean spaceAfter() {
        return at < source.length() && Character.isWhitespace(source.charAt(at));
    }

    boolean is(String sign) {
        return text.equals(sign);
    }

    /** Moves past {@code sign} if that comes next. */
    boolean take(String sign) {
        boolean found = is(sign);
        if (found) {
            next();
        }
        return found;
    }

    void expect(String sign) {
        if (!take(sign)) {
            throw unexpected();
        }
    }

    String name() {
        if (kind != Kind.NAME) {
            throw unexpected();
        }
        return next();
    }

    /** Returns the current token's text, and moves on. */
    String next() {
        String passed = text;
        // Straight after a value, an apostrophe transposes it.
        boolean afterValue = kind != Kind.SIGN || is(")") || is("]");
        line += is("\n") ? 1 : 0;
        int from = at;
        skipSpace();
        spaceBefore = at > from;
        if (at == source.length()) {
            kind = Kind.END;
            text = "";
        } else if (!match(NUMBER, Kind.NUMBER)
                && !match(NAME, Kind.NAME)
                && !((spaceBefore || !afterValue) && match(TEXT, Kind.TEXT))) {
            match(SIGN, Kind.SIGN);
        }
        return passed;
    }

    BadInputException unexpected() {
        return fault(
                kind == Kind.END
                        ? "the file ends in the middle of a statement"
                        : (is("\n") ? "the line's end" : FaultList.quote(text)) + " is not understood here");
    }

    BadInputException fault(String cause) {
        return fault(line, cause);
    }

    BadInputException fault(int onLine, String cause) {
        return new BadInputException(file.place(onLine), cause);
    }

    private boolean match(Pattern pattern, Kind found) {
        if (!matcher.usePattern(pattern).region(at, source.length()).lookingAt()) {
            return false;
        }
        kind = found;
        text = matcher.group();
        at = matcher.end();
        return true;
    }

    private void skipSpace() {
        while (at < source.length()) {
            char c = source.charAt(at);
            if (c == '%' || c == '#') {
                skipComment();
            } else if (source.startsWith("...", at)) {
                at = Math.min(lineEnd() + 1, source.length());
                line++;
            } else if (c != '\n' && Character.isWhitespace(c)) {
                at++;
            } else {
                return;
            }
        }
    }

    /** Block comments nest, and their marks stand alone on a line. */
    private void skipComment() {
        int firstLine = line;
        int depth = 0;
        while (true) {
            String whole = source.substring(source.lastIndexOf('\n', at - 1) + 1, lineEnd())
                    .strip()
                    .replace('#', '%');
            depth += whole.equals("%{") ? 1 : whole.equals("%}") ? -1 : 0;
            at = lineEnd();
            if (depth <= 0) {
                return;
            }
            if (at == source.length()) {
                throw fault(firstLine, "this block comment is never closed");
            }
            at++;
            line++;
        }
    }

    private int lineEnd() {
        int end = source.indexOf('\n', at);
        return end < 0 ? source.length() : end;
    }
}

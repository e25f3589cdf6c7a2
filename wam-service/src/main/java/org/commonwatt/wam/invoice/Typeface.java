package org.commonwatt.wam.invoice;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/** A weight of DejaVu Sans, read once from the class path. FontBox's fonts are for one thread at a time. */
final class Typeface {
    static final Typeface REGULAR = new Typeface("DejaVuSans.ttf");
    static final Typeface BOLD = new Typeface("DejaVuSans-Bold.ttf");

    private final TrueTypeFont font;
    private final CmapLookup glyphs;
    private final float[] widthsEm;

    private Typeface(String file) {
        String path = "/net/sf/jasperreports/fonts/dejavu/" + file;
        try (InputStream in = requireNonNull(Typeface.class.getResourceAsStream(path), path)) {
            font = new TTFParser().parse(new RandomAccessReadBuffer(in.readAllBytes()));
            // Ligatures would keep a search in the PDF from finding a name.
            font.setEnableGsub(false);
            glyphs = font.getUnicodeCmapLookup();
            widthsEm = new float[font.getNumberOfGlyphs()];
            for (int glyph = 0; glyph < widthsEm.length; glyph++) {
                widthsEm[glyph] = (float) font.getAdvanceWidth(glyph) / font.getUnitsPerEm();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Only the glyphs that the document uses are saved with it. */
    PDType0Font embedIn(PDDocument document) throws IOException {
        return PDType0Font.load(document, font, true);
    }

    /** Of text that {@link #wrap} gave. */
    float widthEm(String line) {
        return (float) line.codePoints()
                .mapToDouble(point -> widthsEm[glyphs.getGlyphId(point)])
                .sum();
    }

    /** Any text as lines that this font can show. It breaks after a space or hyphen, or else within a word. */
    List<String> wrap(String text, float maxEm) {
        String rest = Normalizer.normalize(text, Normalizer.Form.NFC)
                .codePoints()
                .mapToObj(this::printable)
                .collect(Collectors.joining())
                .strip();
        List<String> lines = new ArrayList<>();
        while (!rest.isEmpty()) {
            int end = lineEnd(rest, maxEm);
            lines.add(rest.substring(0, end).strip());
            rest = rest.substring(end).strip();
        }
        return lines;
    }

    private int lineEnd(String text, float maxEm) {
        float reachedEm = 0;
        int lastBreak = 0;
        int k = 0;
        while (k < text.length()) {
            int point = text.codePointAt(k);
            float em = widthsEm[glyphs.getGlyphId(point)];
            reachedEm += em;
            // An accent has no width, and stays with its letter.
            if (reachedEm > maxEm && em > 0 && k > 0 && point != ' ') {
                return lastBreak > 0 ? lastBreak : k;
            }
            k += Character.charCount(point);
            if (point == ' ' || (point == '-' && k > 1 && Character.isLetter(text.charAt(k - 2)))) {
                lastBreak = k;
            }
        }
        return k;
    }

    /** The character, or its plain or small form if only that has a glyph, or else the replacement character. */
    private String printable(int point) {
        if (Character.isISOControl(point) || Character.isWhitespace(point)) {
            return " ";
        }
        if (Character.getType(point) == Character.FORMAT) {
            return "";
        }
        String own = Character.toString(point);
        if (glyphs.getGlyphId(point) != 0) {
            return own;
        }
        for (String form : List.of(
                Normalizer.normalize(own, Normalizer.Form.NFKD), Character.toString(Character.toLowerCase(point)))) {
            if (form.codePoints().allMatch(part -> glyphs.getGlyphId(part) != 0)) {
                return form;
            }
        }
        return Character.toString(0xFFFD);
    }
}

package org.commonwatt.wam.invoice;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.util.Matrix;

/** A4 pages that are filled from top to bottom. Measures are in points, and {@code y} counts down from the top. */
final class PdfPages {
    static final float LEFT = 56;
    static final float RIGHT = PDRectangle.A4.getWidth() - 48;

    private static final float HEIGHT = PDRectangle.A4.getHeight();
    private static final float TOP = 48;
    private static final float BOTTOM = HEIGHT - 58;

    private final PDDocument document;
    private final PDFont regular;
    private final PDFont bold;
    private final List<PDPageContentStream> pages = new ArrayList<>();
    private int current;
    private float y;

    PdfPages(PDDocument document) throws IOException {
        this.document = document;
        regular = Typeface.REGULAR.embedIn(document);
        bold = Typeface.BOLD.embedIn(document);
        turn();
    }

    float y() {
        return y;
    }

    void skip(float points) {
        y += points;
    }

    /** Turns the page unless it has this much room or is empty, and says whether it did. */
    boolean need(float points) throws IOException {
        boolean full = y + points > BOTTOM && y > TOP;
        if (full) {
            turn();
        }
        return full;
    }

    static float height(TextBlock... blocks) {
        return Stream.of(blocks).map(TextBlock::height).reduce(0f, Math::max);
    }

    /** Sets blocks side by side, on one page if one can hold them, and moves on below the longest. */
    void row(TextBlock... blocks) throws IOException {
        need(height(blocks));
        int firstPage = current;
        float top = y;
        int lastPage = current;
        float bottom = y;
        for (TextBlock block : blocks) {
            current = firstPage;
            y = top;
            for (TextBlock.Line line : block.lines()) {
                need(line.style().lineHeight());
                text(line.style(), line.x(), y + line.style().size(), line.text());
                y += line.style().lineHeight();
            }
            if (current > lastPage || (current == lastPage && y > bottom)) {
                lastPage = current;
                bottom = y;
            }
        }
        current = lastPage;
        y = bottom;
    }

    /** One line, of characters that the font has. */
    void text(TextStyle style, float x, float baseline, String line) throws IOException {
        show(style, Matrix.getTranslateInstance(x, HEIGHT - baseline), line);
    }

    void fill(int colour, float x, float top, float width, float height) throws IOException {
        PDPageContentStream page = coloured(colour);
        page.addRect(x, HEIGHT - top - height, width, height);
        page.fill();
    }

    void rule(int colour, float from) throws IOException {
        fill(colour, from, y, RIGHT - from, 0.6f);
    }

    /** Gives every page its band, its footer and its number, and a draft's pages their mark. */
    void finish(String footer, boolean draft) throws IOException {
        TextStyle small = TextStyle.SMALL;
        List<String> lines = small.face().wrap(footer, (RIGHT - LEFT - 90) / small.size());
        for (current = 0; current < pages.size(); current++) {
            fill(TextStyle.DARK, 0, 0, PDRectangle.A4.getWidth(), 14);
            fill(0xf5c144, LEFT, 0, 64, 14);
            y = BOTTOM + 14;
            rule(TextStyle.RULE, LEFT);
            text(small, LEFT, y + 14, lines.get(0) + (lines.size() > 1 ? " …" : ""));
            String number = "Page " + (current + 1) + " of " + pages.size();
            text(small, RIGHT - small.width(number), y + 14, number);
            if (draft) {
                PDExtendedGraphicsState faint = new PDExtendedGraphicsState();
                faint.setNonStrokingAlphaConstant(0.1f);
                pages.get(current).setGraphicsStateParameters(faint);
                show(
                        new TextStyle(Typeface.BOLD, 130, 0xb3261e),
                        Matrix.getRotateInstance(Math.PI / 4, 160, 210),
                        "DRAFT");
            }
            pages.get(current).close();
        }
    }

    private void show(TextStyle style, Matrix place, String line) throws IOException {
        PDPageContentStream page = coloured(style.colour());
        page.beginText();
        page.setFont(style.face().equals(Typeface.BOLD) ? bold : regular, style.size());
        page.setTextMatrix(place);
        page.showText(line);
        page.endText();
    }

    private PDPageContentStream coloured(int colour) throws IOException {
        PDPageContentStream page = pages.get(current);
        page.setNonStrokingColor((colour >> 16) / 255f, ((colour >> 8) & 255) / 255f, (colour & 255) / 255f);
        return page;
    }

    private void turn() throws IOException {
        current = Math.min(current + 1, pages.size());
        if (current == pages.size()) {
            PDPage page = new PDPage(PDRectangle.A4);
            document.addPage(page);
            pages.add(new PDPageContentStream(document, page));
        }
        y = TOP;
    }
}

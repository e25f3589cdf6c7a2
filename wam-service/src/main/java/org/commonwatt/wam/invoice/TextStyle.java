package org.commonwatt.wam.invoice;

/** How text looks in a PDF. The size is in points, and a colour is 0xRRGGBB. */
record TextStyle(Typeface face, float size, int colour) {
    static final int INK = 0x16262d;
    static final int SOFT = 0x566670;
    static final int RULE = 0xdce3e6;
    static final int DARK = 0x12303b;

    static final TextStyle BODY = new TextStyle(Typeface.REGULAR, 9, INK);
    static final TextStyle STRONG = new TextStyle(Typeface.BOLD, 9, INK);
    static final TextStyle SMALL = new TextStyle(Typeface.REGULAR, 7.5f, SOFT);

    TextStyle sized(float points) {
        return new TextStyle(face, points, colour);
    }

    TextStyle in(int other) {
        return new TextStyle(face, size, other);
    }

    float lineHeight() {
        return size * 1.42f;
    }

    float width(String line) {
        return size * face.widthEm(line);
    }
}

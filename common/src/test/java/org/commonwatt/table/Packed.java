package org.commonwatt.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds zip archives and workbooks for tests. */
public final class Packed {
    private final Map<String, byte[]> entries = new LinkedHashMap<>();

    public Packed with(String name, String text) {
        return with(name, text.getBytes(StandardCharsets.UTF_8));
    }

    public Packed with(String name, byte[] content) {
        entries.put(name, content);
        return this;
    }

    public byte[] zip() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /**
     * Each sheet is a line with its name, hidden if that starts with a dot, and then rows with bars between the cells. A
     * cell is a number, a text, or XML from its attributes on. Styles 1 to 4 are date and time, date, time and 0.0 kWh.
     */
    public static byte[] workbook(boolean from1904, String... sheets) {
        Packed book = new Packed();
        StringBuilder listed = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int s = 0; s < sheets.length; s++) {
            String[] lines = sheets[s].split("\n", -1);
            listed.append("<sheet name='%s' state='%s' r:id='s%d'/>"
                    .formatted(lines[0], lines[0].startsWith(".") ? "hidden" : "visible", s));
            links.append("<Relationship Id='s%d' Target='s%d.xml'/>".formatted(s, s));
            StringBuilder rows = new StringBuilder();
            for (int r = 1; r < lines.length; r++) {
                rows.append(lines[r].isEmpty() ? "" : "<row r='" + r + "'>" + cells(lines[r]) + "</row>");
            }
            book.with("xl/s" + s + ".xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
        }
        return book.with("[Content_Types].xml", """
                        <Types><Override PartName='/xl/styles.xml'
                        ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>""")
                .with("xl/styles.xml", """
                        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-407]dd\\.mm\\.yyyy\\ hh:mm'/>
                        <numFmt numFmtId='165' formatCode='0.0 "kWh"'/></numFmts><cellXfs><xf numFmtId='0'/>
                        <xf numFmtId='164'/><xf numFmtId='14'/><xf numFmtId='20'/><xf numFmtId='165'/></cellXfs></styleSheet>""")
                .with("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>")
                .with(
                        "xl/workbook.xml",
                        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
                                + "<workbookPr date1904='" + from1904 + "'/><sheets>" + listed + "</sheets></workbook>")
                .zip();
    }

    private static String cells(String row) {
        StringBuilder xml = new StringBuilder();
        for (String cell : row.split("\\|", -1)) {
            String rest = cell.contains("<")
                    ? cell
                    : cell.matches("[-\\d.]*") ? "><v>" + cell + "</v>" : "t='inlineStr'><is><t>" + cell + "</t></is>";
            xml.append("<c ").append(rest).append("</c>");
        }
        return xml.toString();
    }
}

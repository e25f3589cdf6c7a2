package org.commonwatt.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Turns one sheet of a workbook into CSV with a line for each row, so that every rule for tables holds for it too. */
final class Workbook {
    private static final Pattern NUMBER_WITH_COMMA = Pattern.compile("\\W{0,3}\\d[\\d. '’]*,[\\d.,]+\\D{0,5}");
    private static final Pattern LINE_BREAK = Pattern.compile("\\R");

    private final Sheet sheet;
    private final SheetValues values;
    private int width;
    private boolean commaInText;
    private boolean calculated;

    private Workbook(Sheet sheet, SheetValues values) {
        this.sheet = sheet;
        this.values = values;
    }

    /**
     * The sheets that are neither hidden nor empty.
     *
     * @param spend is told of the text's size as it grows, since a few shared strings can fill many cells
     */
    static List<InputFile> sheets(
            InputFile file, byte[] packed, boolean styled, TableOptions options, LongConsumer spend) {
        List<InputFile> parts = new ArrayList<>();
        try (ReadableWorkbook book =
                new ReadableWorkbook(new ByteArrayInputStream(packed), new ReadingOptions(styled, true))) {
            SheetValues values = new SheetValues(book.isDate1904());
            for (Sheet sheet : book.getSheets().toList()) {
                if (sheet.getVisibility() != SheetVisibility.VISIBLE) {
                    continue;
                }
                Workbook one = new Workbook(sheet, values);
                one.survey();
                if (one.width > 0) {
                    byte[] text = one.text(options, spend);
                    parts.add(file.part(
                            "sheet " + FaultList.quote(sheet.getName()),
                            () -> new ByteArrayInputStream(text),
                            book.isDate1904() ? SheetCells.FROM_1904 : SheetCells.FROM_1900));
                }
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library has no one exception for a workbook that it cannot follow. Only its own are meant for people.
            String why = e instanceof ExcelReaderException && e.getCause() == null
                    ? " (" + FaultList.quote(String.valueOf(e.getMessage())) + ")"
                    : "";
            throw new BadInputException(
                    file.name(),
                    "cannot be read as a workbook" + why + "; save it again as an ordinary .xlsx, or as CSV");
        }
        return parts;
    }

    private void survey() throws IOException {
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
            rows.forEach(row -> row.forEach(cell -> {
                if (cell == null) {
                    return;
                }
                boolean formula = cell.getType() == CellType.FORMULA;
                boolean filled = !cell.getText().isBlank();
                calculated |= formula && filled;
                if (formula || filled) {
                    width = Math.max(width, cell.getColumnIndex() + 1);
                }
                commaInText |= cell.getValue() instanceof String text
                        && text.length() < 40
                        && NUMBER_WITH_COMMA.matcher(text).matches();
            }));
        }
    }

    private byte[] text(TableOptions options, LongConsumer spend) throws IOException {
        // A number cell has no decimal mark, and must neither settle that of the text cells nor be read under it.
        boolean withoutMark = commaInText || options.decimal() == TableOptions.Decimal.COMMA;
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        long line = 0;
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
            for (var each = rows.iterator(); each.hasNext(); ) {
                var row = each.next();
                long skipped = Math.max(0, row.getRowNum() - 1L - line);
                spend.accept(skipped + width);
                line += skipped + 1;
                StringBuilder cells = new StringBuilder("\n".repeat((int) skipped));
                for (int k = 0; k < width; k++) {
                    String cell = row.hasCell(k) ? cell(row.getCell(k), withoutMark) : "";
                    spend.accept(cell.length());
                    cells.append(cell).append(k + 1 < width ? ',' : '\n');
                }
                text.writeBytes(cells.toString().getBytes(StandardCharsets.UTF_8));
            }
        }
        return text.toByteArray();
    }

    private String cell(Cell cell, boolean withoutMark) {
        Object value = cell.getValue();
        if (value == null) {
            // The library shows a result of "" and no result alike. A program that saves one result saves them all.
            return cell.getType() == CellType.FORMULA && !calculated ? SheetCells.UNCALCULATED : "";
        }
        if (value instanceof BigDecimal number) {
            return values.text(number, cell.getDataFormatId(), cell.getDataFormatString(), withoutMark);
        }
        String text =
                LINE_BREAK.matcher(value.toString().replace("_x000D_", "")).replaceAll(" ");
        return text.indexOf(',') < 0 && text.indexOf('"') < 0 ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}

package org.commonwatt.table;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Whether a table came from a workbook, and which of its cells then hold nothing that may be used. */
enum SheetCells {
    NONE,
    FROM_1900,
    FROM_1904;

    static final String UNCALCULATED = "#UNCALCULATED!";
    private static final Pattern ERROR = Pattern.compile("#(N/A|[A-Z_/0]+[!?])");
    private static final Pattern DAY_COUNT = Pattern.compile("[3-6]\\d{4}(\\.\\d+)?");

    /** Why a cell of a column that is read cannot be used, if so. Such a cell does no harm in other columns. */
    @Nullable
    String fault(Column column, String cell) {
        if (cell.equals(UNCALCULATED)) {
            return "is a formula with no saved result; open the workbook in a spreadsheet and save it, or paste values";
        }
        if (cell.startsWith("#") && ERROR.matcher(cell).matches()) {
            return "holds the spreadsheet's error " + cell;
        }
        if (this == FROM_1904
                && column.kind() == Column.Kind.TIME
                && DAY_COUNT.matcher(cell).matches()) {
            return FaultList.quote(cell) + " may count days from 1900 or from 1904; format the column as dates";
        }
        return null;
    }
}

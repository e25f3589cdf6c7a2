package org.commonwatt.meter.internal;

import org.commonwatt.table.FaultList;

/**
 * A column of a meter file.
 *
 * @param index from 0
 * @param name its cell in the header
 * @param heading what that says, with the rows that continue the header
 */
record TableColumn(int index, String name, Phrase heading, ColumnProfile cells) {
    /** Whether the heading is of a time. "Energy to grid" is not, and "Usage period" above times is. */
    boolean isTime() {
        return heading.namesTime()
                && !heading.has(Term.ZONE, Term.UNIT, Term.QUALITY)
                && (cells.hasTimes()
                        || !(heading.namesQuantity()
                                || heading.point() != null
                                || heading.has(Term.DURATION, Term.REGISTER, Term.RATE)));
    }

    boolean isQuantity() {
        return !cells.hasTimes()
                && (heading.namesQuantity() || (heading.point() != null && cells.has(CellShape.NUMBER)))
                && !(cells.isOnlyText() && (!heading.sure() || heading.has(Term.REGISTER, Term.UNIT, Term.QUALITY)))
                && !(cells.isOnlyText()
                        && heading.has(Term.IMPORT, Term.CONSUMPTION)
                        && heading.has(Term.EXPORT, Term.GENERATION))
                && !heading.has(Term.QUALITY);
    }

    /** As a fault names it. */
    String words() {
        return "column " + FaultList.quote(name);
    }
}

package org.commonwatt.meter.internal;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a heading, a title or a label says.
 *
 * @param weight how many words and numbers it has beside its unit
 * @param sure whether all of its words are known. "Heat pump consumption" is not, and so is never taken for the import
 * @param unit in lower case, if it names just one
 * @param point the id of a metering point within it
 */
record Phrase(
        String text,
        Set<Term> terms,
        int weight,
        boolean sure,
        @Nullable String unit,
        @Nullable String point) {
    boolean has(Term... any) {
        for (Term term : any) {
            if (terms.contains(term)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it says this and nothing that is not known. */
    boolean is(Term... any) {
        return sure && has(any);
    }

    boolean namesTime() {
        return has(Term.START, Term.END, Term.DATE, Term.TIME);
    }

    boolean namesQuantity() {
        return unit != null
                || has(Term.IMPORT, Term.EXPORT, Term.CONSUMPTION, Term.GENERATION, Term.INSIDE)
                || has(Term.GRID, Term.NET, Term.VALUE, Term.COUNTER, Term.DELIVERY);
    }

    /** The direction at the grid connection, if the words leave no doubt of it. */
    @Nullable
    Channel gridDirection() {
        boolean imports = has(Term.IMPORT) || (has(Term.CONSUMPTION) && has(Term.GRID, Term.NET));
        if (imports == has(Term.EXPORT) || has(Term.OTHER, Term.INSIDE) || (imports && has(Term.GENERATION))) {
            return null;
        }
        return imports ? Channel.IMPORT : Channel.EXPORT;
    }

    /** As {@link #gridDirection}, with consumption taken as import and, if {@code atGrid}, generation as export. */
    @Nullable
    Channel direction(boolean atGrid) {
        if (has(Term.IMPORT, Term.EXPORT, Term.OTHER, Term.INSIDE) || gridDirection() != null) {
            return gridDirection();
        }
        if (has(Term.CONSUMPTION) == has(Term.GENERATION)) {
            return null;
        }
        return has(Term.CONSUMPTION) ? Channel.IMPORT : atGrid ? Channel.EXPORT : null;
    }

    /** Whether it tells of a generator or a battery, or of flows between them and the house. */
    boolean looksBehindTheMeter() {
        return gridDirection() == null && !has(Term.OTHER) && has(Term.GENERATION, Term.INSIDE);
    }

    /** On its own, "Export" may say only that the data were exported. */
    boolean mayNameTheReport() {
        return !has(Term.REGISTER, Term.GRID) && Vocabulary.key(text).contains("export") && unit == null;
    }

    /** Day is a tariff beside a quantity, as in "Offtake Day". */
    boolean namesTariff() {
        return !has(Term.TOTAL) && has(Term.TARIFF, Term.DATE);
    }
}

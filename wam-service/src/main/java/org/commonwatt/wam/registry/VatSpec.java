package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.commonwatt.billing.internal.Vat;
import org.jspecify.annotations.Nullable;

/**
 * The VAT on what members buy from their communities, in the intervals that start from {@code start} until {@code end}.
 *
 * @param percent 20 for a fifth
 * @param charges the names of the charges that carry it too; none if absent
 * @param sellers the members who are registered for VAT, and are paid it on what they sell; none if absent
 * @param start the beginning if absent
 * @param end none if absent
 */
public record VatSpec(
        double percent,
        @Nullable List<String> charges,
        @Nullable List<String> sellers,
        @Nullable Instant start,
        @Nullable Instant end) {
    Dated<Vat> dated() {
        return Dated.of(
                start,
                end,
                new Vat(
                        percent,
                        charges == null ? Set.of() : Set.copyOf(charges),
                        sellers == null ? Set.of() : Set.copyOf(sellers)));
    }
}

package org.commonwatt.audit.internal;

import java.util.List;
import java.util.Set;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/** The VAT in an {@code input} or {@code settlement} record. A record with none has no such key. */
record LoggedVat(double percent, List<String> charges, List<String> sellers) {
    static @Nullable LoggedVat of(@Nullable Vat vat) {
        return vat == null
                ? null
                : new LoggedVat(vat.percent(), List.copyOf(vat.charges()), List.copyOf(vat.sellers()));
    }

    Vat toDomain() {
        Vat vat = new Vat(percent, Set.copyOf(charges), Set.copyOf(sellers));
        List<Fault> faults = vat.faults("vat");
        if (!faults.isEmpty()) {
            throw new IllegalArgumentException(faults.get(0).toString());
        }
        return vat;
    }
}

package org.commonwatt.wam.settlement;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What the ledger keeps for a member, apart from charges. Each is a column of {@code booking_part}. */
enum Figure {
    IMPORT_KWH,
    EXPORT_KWH,
    REST_KWH,
    BOUGHT,
    SOLD,
    PAYBACK,
    UNDELIVERED,
    UTILITY,
    DEVIATION,
    /** Not kept under {@code awarded}, where it is the shared energy. */
    AWARDED_KWH,
    /** Not kept under {@code awarded}, where the ledger always agrees with the stored readings. */
    ALONE,
    /** One millionth while the member is billed on its readings. Not kept under {@code awarded} either. */
    ON_METER;

    static final List<Figure> ALL = List.of(values());

    /** Those that are owed to the member. */
    static final Set<Figure> MONEY = Collections.unmodifiableSet(EnumSet.range(BOUGHT, DEVIATION));

    String column() {
        return name().toLowerCase(Locale.ROOT);
    }
}

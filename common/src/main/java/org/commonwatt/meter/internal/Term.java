package org.commonwatt.meter.internal;

/** What a word in a heading, a title or a label can mean. The words themselves are in words.tsv. */
enum Term {
    MEMBER,
    /** A metering point, which outlasts the meters that are fitted to it. */
    POINT,
    START,
    END,
    DATE,
    TIME,
    DURATION,
    ZONE,
    UNIT,
    /** Heads labels that say what each row's value is. */
    REGISTER,
    /** Heads labels that say under which tariff a value was counted. */
    RATE,
    QUALITY,
    ESTIMATED,
    IMPORT,
    EXPORT,
    /** The import, unless the file shows that it also looks behind the meter. */
    CONSUMPTION,
    /** Import to some and export to others, so that it counts only as the opposite of a direction beside it. */
    DELIVERY,
    /** A generator's output, which is not the export. */
    GENERATION,
    /** A flow behind the meter. */
    INSIDE,
    GRID,
    NET,
    SHARED,
    /** What is left of a direction after a community's share. */
    RESIDUAL,
    /** A quantity with no direction. */
    VALUE,
    /** One of several registers that add up to a direction. */
    TARIFF,
    TOTAL,
    /** A running total. */
    COUNTER,
    /** Anything but active electric energy per period. */
    OTHER,
    /** Changes no meaning. */
    FILLER
}

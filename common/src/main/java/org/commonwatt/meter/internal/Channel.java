package org.commonwatt.meter.internal;

import java.util.List;
import java.util.Locale;

/** What a reading counts: a direction of the meter, or the part of it that the network operator reports as shared. */
public enum Channel {
    IMPORT,
    EXPORT,
    SHARED_IMPORT,
    SHARED_EXPORT;

    public static final List<Channel> ALL = List.of(values());
    public static final List<Channel> SHARED = List.of(SHARED_IMPORT, SHARED_EXPORT);

    /** The meter's channel in the same direction. */
    public Channel metered() {
        return this == IMPORT || this == SHARED_IMPORT ? IMPORT : EXPORT;
    }

    Channel shared() {
        return metered() == IMPORT ? SHARED_IMPORT : SHARED_EXPORT;
    }

    public Channel opposite() {
        return switch (this) {
            case IMPORT -> EXPORT;
            case EXPORT -> IMPORT;
            case SHARED_IMPORT -> SHARED_EXPORT;
            case SHARED_EXPORT -> SHARED_IMPORT;
        };
    }

    /** As messages name it, such as "shared import". */
    public String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}

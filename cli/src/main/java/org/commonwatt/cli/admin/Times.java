package org.commonwatt.cli.admin;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;

/** Times as operators write them. */
final class Times {
    private Times() {}

    /** A date and time, on the market's clock unless it has an offset. One that is not exactly one instant is refused. */
    static Instant instant(String text, ZoneId zone, String place) {
        String iso = text.strip().replaceFirst(" ", "T");
        try {
            if (iso.matches(".*T.*[-+Zz].*")) {
                return OffsetDateTime.parse(iso).toInstant();
            }
            LocalDateTime local = LocalDateTime.parse(iso);
            List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
            if (offsets.size() != 1) {
                throw new BadInputException(
                        place,
                        offsets.isEmpty()
                                ? local + " does not exist in " + zone + ": the clocks go forward"
                                : local + " happens twice in " + zone + "; add " + offsets.get(0) + " or "
                                        + offsets.get(1));
            }
            return local.toInstant(offsets.get(0));
        } catch (DateTimeException e) {
            throw new BadInputException(
                    place, FaultList.quote(text) + " is not a time such as 2030-06-01T14:00 or 2030-06-01T12:00Z");
        }
    }

    static LocalTime timeOfDay(String text, String place) {
        try {
            return LocalTime.parse(text.strip().replaceFirst("^(\\d):", "0$1:"));
        } catch (DateTimeException e) {
            throw new BadInputException(place, FaultList.quote(text) + " is not a time of day from 00:00 to 23:59");
        }
    }
}

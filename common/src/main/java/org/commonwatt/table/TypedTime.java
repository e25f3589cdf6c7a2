package org.commonwatt.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TableOptions.DateOrder;

/** One time on its own, as in an option, in the spellings that tables may use. */
public final class TypedTime {
    private TypedTime() {}

    /** On the clock of {@code zone} unless it has an offset. What is not exactly one instant is refused. */
    public static Instant instant(String text, ZoneId zone, String place) {
        try {
            WrittenTime time = WrittenTime.of(text.strip());
            if (time.needsOrder()) {
                throw new DateTimeException("may have the day or the month first; write it as 2030-06-01");
            }
            DateOrder order = time.shownOrder();
            return new TimeParser(new TableOptions(null, null, order, zone)).lone(text.strip());
        } catch (DateTimeException e) {
            throw new BadInputException(place, FaultList.quote(text) + " " + e.getMessage());
        }
    }

    /** Such as 7:00, 07:00:00 or 7 pm. A bare number is refused, since a spreadsheet writes 06:00 as 0.25. */
    public static LocalTime timeOfDay(String text, String place) {
        String cause = FaultList.quote(text) + " is not a time of day from 00:00 to 23:59";
        WrittenTime time;
        try {
            time = WrittenTime.of("2000-01-01 " + text.strip());
        } catch (DateTimeException e) {
            throw new BadInputException(place, cause);
        }
        if (text.strip().matches("[\\d.]*")
                || time.offset() != null
                || time.sinceMidnight().toDays() > 0) {
            throw new BadInputException(place, cause);
        }
        return LocalTime.MIDNIGHT.plus(time.sinceMidnight());
    }
}

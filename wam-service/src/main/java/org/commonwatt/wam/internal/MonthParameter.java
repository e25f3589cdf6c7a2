package org.commonwatt.wam.internal;

import java.time.YearMonth;
import org.commonwatt.market.BadInputException;

/** Reads the month in a route's address. */
public final class MonthParameter {
    private MonthParameter() {}

    public static YearMonth parse(String month) {
        if (!month.matches("[2-8]\\d{3}-(0[1-9]|1[0-2])")) {
            throw new BadInputException("month", "must be a month from 2000 on, such as 2030-06, not '" + month + "'");
        }
        return YearMonth.parse(month);
    }
}

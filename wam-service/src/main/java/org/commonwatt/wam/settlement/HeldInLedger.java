package org.commonwatt.wam.settlement;

import java.time.format.DateTimeFormatter;
import java.util.Set;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.HeldRows;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** A household's side of the ledger, as a statement's line for each interval. */
@Component
@Order(3)
class HeldInLedger implements HeldData {
    private final JdbcClient jdbc;
    private final LedgerStore ledger;
    private final Statements statements;

    HeldInLedger(JdbcClient jdbc, LedgerStore ledger, Statements statements) {
        this.jdbc = jdbc;
        this.ledger = ledger;
        this.statements = statements;
    }

    @Override
    public Set<String> tables() {
        return Set.of("roster", "booking_part", "posting");
    }

    @Override
    public void export(Caller caller, Whose whose, Sink out) {
        out.section("ledger");
        if (!ledger.wasMember(whose.community(), whose.prosumer())) {
            return;
        }
        for (Interval weeks : new HeldRows(jdbc, whose).stretches("interval_start", "billed_interval")) {
            statements
                    .ofMember(
                            caller,
                            whose.community(),
                            whose.prosumer(),
                            new Period(weeks.start(), weeks.end()),
                            DateTimeFormatter.ISO_OFFSET_DATE_TIME,
                            whose.household())
                    .lines()
                    .forEach(out::add);
        }
    }
}

package org.commonwatt.wam.settlement;

import java.time.Clock;
import java.time.Duration;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.List;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.settlement.internal.InvoiceProgress;
import org.commonwatt.wire.RefusedException;
import org.springframework.stereotype.Service;

/** A month on the market's clock, as one community's operator closes it. */
@Service
class Months {
    /** The overview says whether the work goes on, so a short wait is enough. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Registry registry;
    private final MonthGaps gaps;
    private final Settlements settlements;
    private final StatementStore statements;
    private final DueStore due;
    private final InvoiceProgress invoices;
    private final Clock clock;

    Months(
            Registry registry,
            MonthGaps gaps,
            Settlements settlements,
            StatementStore statements,
            DueStore due,
            InvoiceProgress invoices,
            Clock clock) {
        this.registry = registry;
        this.gaps = gaps;
        this.settlements = settlements;
        this.statements = statements;
        this.due = due;
        this.invoices = invoices;
        this.clock = clock;
    }

    MonthOverview overview(Caller caller, String community, YearMonth month) {
        Interval span = span(caller, community, month);
        Period period = new Period(span.start(), span.end());
        // Asked first: once nothing is being booked, the report that follows is final.
        boolean busy = due.any(period, false);
        SettlementReport report = settlements.report(period);
        // A clearing that is refused stays unsettled, and is among the unbilled.
        busy |= statements.coverage(period).unsettled() > report.unbilledIntervals();
        MonthGaps.Found found = gaps.in(community, span);
        return new MonthOverview(
                community,
                month.toString(),
                span.start(),
                span.end(),
                registry.rules().profile().zone(),
                !clock.instant().isBefore(span.end()),
                found.intervals(),
                found.unread(),
                found.members(),
                found.prices(),
                operatesAll(caller) ? report : anonymous(report),
                busy,
                !busy && report.waitingIntervals() == 0 && report.unbilledIntervals() == 0,
                operatesAll(caller),
                invoices.hasIssuer(community),
                invoices.issued(community, month));
    }

    MonthOverview settle(Caller caller, String community, YearMonth month) {
        Interval span = span(caller, community, month);
        if (!operatesAll(caller)) {
            throw RefusedException.forbidden(
                    "The market's communities are settled together, and this key is not for all"
                            + " of them. Ask the market operator to settle " + month + ".");
        }
        settlements.settle(caller, new Period(span.start(), span.end()), PATIENCE);
        return overview(caller, community, month);
    }

    private Interval span(Caller caller, String community, YearMonth month) {
        caller.require(community);
        if (!registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        ZoneId zone = registry.rules().profile().zone();
        return new Interval(
                month.atDay(1).atStartOfDay(zone).toInstant(),
                month.plusMonths(1).atDay(1).atStartOfDay(zone).toInstant());
    }

    private boolean operatesAll(Caller caller) {
        return caller.role() == Role.MARKET_OPERATOR
                || registry.enrolment().communities().stream().allMatch(one -> caller.belongsTo(one.id()));
    }

    /** The reasons name members of any community. */
    private static SettlementReport anonymous(SettlementReport report) {
        List<OpenStretch> waiting = report.waiting().stream()
                .map(one -> new OpenStretch(one.from(), one.to(), one.intervals(), "readings are missing"))
                .toList();
        return new SettlementReport(
                report.from(),
                report.to(),
                report.basis(),
                report.done(),
                report.settledIntervals(),
                report.incompleteIntervals(),
                report.ledgerEntries(),
                report.waitingIntervals(),
                waiting,
                report.unbilledIntervals(),
                report.unbilled().stream().map(OpenStretch::anonymous).toList());
    }
}

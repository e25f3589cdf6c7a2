package org.commonwatt.cli.demo;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.Interval;

/** Simulates the homes' meters, and reads the ledger that the WAM books from their readings. */
final class DemoSettlement {

    private static final int KWH_DECIMALS = 6;
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration STALL_TIMEOUT = Duration.ofMinutes(2);

    private final WamApi wam;
    private final ReadingUpload upload;

    DemoSettlement(WamApi wam) {
        this.wam = wam;
        upload = new ReadingUpload(wam);
    }

    /** A meter sees generation less demand. Where the market did not clear, each home ran on its own. */
    void meter(Interval interval, Result result) {
        Scenario scenario = result.scenario();
        scenario.members().forEach((community, members) -> {
            for (Prosumer home : members) {
                Dispatch dispatch = Objects.requireNonNullElseGet(
                        result.dispatches().get(home.id()),
                        () -> home.dispatch(0, scenario.termsOf(home).tariff()));
                double netKwh = (dispatch.generationKw() - home.demandKw()) * interval.hours();
                upload.add(
                        community,
                        new ReadingUpload.Reading(
                                home.id(), interval.start(), interval.end(), kwh(-netKwh), kwh(netKwh), null, null));
            }
        });
    }

    private static BigDecimal kwh(double signedKwh) {
        return BigDecimal.valueOf(Math.max(signedKwh, 0)).setScale(KWH_DECIMALS, RoundingMode.HALF_EVEN);
    }

    /** Sends the last readings, and waits for as long as the WAM keeps settling. */
    Ledger settle(Interval span) {
        upload.flush();
        long minUnsettled = Long.MAX_VALUE;
        for (long waits = STALL_TIMEOUT.dividedBy(POLL); waits > 0; waits--) {
            Ledger ledger = WamApi.as(wam.get("/ledger?from=" + span.start() + "&to=" + span.end()), Ledger.class);
            if (ledger.unsettledClearings() == 0) {
                return ledger;
            }
            if (ledger.unsettledClearings() < minUnsettled) {
                minUnsettled = ledger.unsettledClearings();
                waits = STALL_TIMEOUT.dividedBy(POLL);
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        throw new StackException(
                "The WAM has left " + minUnsettled + " clearings unsettled; see logs/wam.log under --data");
    }

    record Balance(String account, BigDecimal balance) {}

    record RecipientBalance(String recipient, BigDecimal balance) {}

    record Ledger(
            String currency,
            long settledClearings,
            long unsettledClearings,
            List<Balance> accounts,
            List<RecipientBalance> recipients,
            BigDecimal total) {
        boolean balanced() {
            return total.signum() == 0;
        }

        String text() {
            return text(settledClearings, "clearing");
        }

        /** Headed by how many of {@code what} are settled. */
        String text(long settled, String what) {
            StringBuilder text = new StringBuilder(String.format(
                    Locale.ROOT,
                    "%nLedger: %,d %s settled; what each account is owed, in %s%n",
                    settled,
                    settled == 1 ? what : what + "s",
                    currency));
            accounts.forEach(one -> text.append(row(one.account(), one.balance())));
            return text.append(row("Total", total)).toString();
        }

        private static String row(String label, BigDecimal amount) {
            return String.format(Locale.ROOT, "  %-20s %,18.6f%n", label, amount);
        }
    }
}

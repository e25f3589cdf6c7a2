package org.commonwatt.wam.settlement;

import java.time.ZoneOffset;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.audit.AuditLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Books each cleared interval, oldest first, a moment after its outcome is committed. It goes by what is stored, so
 * after a crash any replica carries on where the ledger stops.
 */
@Component
class Settler implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Settler.class);

    private final JdbcClient jdbc;
    private final TransactionTemplate transaction;
    private final AuditLog log;
    private final Ledger ledger;
    private final ScheduledExecutorService worker =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "settlement"));
    private volatile boolean running;
    private boolean failing;

    private record Cleared(long id, Interval interval, long inputSeq, long outcomeSeq) {}

    Settler(JdbcClient jdbc, TransactionTemplate transaction, AuditLog log, Ledger ledger) {
        this.jdbc = jdbc;
        this.transaction = transaction;
        this.log = log;
        this.ledger = ledger;
    }

    /** The rule for a clearing: the last that was set before it was opened. */
    PaybackRule ruleFor(long clearing) {
        return jdbc.sql("select margin, rent from payback_rule where from_clearing <= ? order by id desc limit 1")
                .param(clearing)
                .query((row, n) -> new PaybackRule(
                        PaybackRule.Use.valueOf(row.getString(1)), PaybackRule.Use.valueOf(row.getString(2))))
                .optional()
                .orElse(PaybackRule.INITIAL);
    }

    private void catchUp() {
        try {
            while (running && next().isPresent()) {
                transaction.executeWithoutResult(status -> {
                    ledger.lock();
                    next().ifPresent(this::settle);
                });
            }
            failing = false;
        } catch (RuntimeException e) {
            if (!failing && running) {
                LOG.warn("Settlement is held up, and will be tried again", e);
            }
            failing = true;
        }
    }

    private Optional<Cleared> next() {
        return jdbc.sql("""
                select c.id, interval_start, interval_end, a.record_seq, o.record_seq
                from (select * from outcome where clearing_id > (select coalesce(max(clearing_id), 0) from settlement)
                      and status = 'cleared' order by clearing_id limit 1) o
                join clearing c on c.id = o.clearing_id join attempt a on a.clearing_id = c.id and a.number = o.attempt""")
                .query((row, n) -> new Cleared(
                        row.getLong(1),
                        new Interval(
                                row.getTimestamp(2).toInstant(),
                                row.getTimestamp(3).toInstant()),
                        row.getLong(4),
                        row.getLong(5)))
                .optional();
    }

    private void settle(Cleared cleared) {
        Entries.Input input = log.body(cleared.inputSeq(), Entries.Input.class);
        Entries.Result result = log.body(cleared.outcomeSeq(), Entries.Result.class);
        // One transaction writes the awards and the outcome, so they are neighbours in the log.
        Entries.Awards awards = log.body(cleared.outcomeSeq() - 1, Entries.Awards.class);
        jdbc.sql("insert into settlement values (?, ?)")
                .params(cleared.id(), input.currency())
                .update();
        ledger.book(
                cleared.id(),
                Ledger.Kind.MARKET,
                MarketEntry.of(
                        cleared.interval(), input.members(), awards.communities(), result, ruleFor(cleared.id())));
        // Readings come before the clearing only in a replay, so this is seldom worth a look at each member.
        if (jdbc.sql("select coalesce(max(ends_at) > ?, false) from meter_reading")
                .param(cleared.interval().start().atOffset(ZoneOffset.UTC))
                .query(Boolean.class)
                .single()) {
            ledger.reconcile("clearing_id = ?", cleared.id());
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The task catches what it throws.
    public void start() {
        running = true;
        worker.scheduleWithFixedDelay(this::catchUp, 0, 500, TimeUnit.MILLISECONDS);
    }

    @Override
    public void stop() {
        running = false;
        worker.shutdown();
        try {
            worker.awaitTermination(3, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}

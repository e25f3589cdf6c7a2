package org.commonwatt.wam.registry;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.commonwatt.audit.Entries;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The only way to change the registry: one change at a time, in a transaction, and recorded in the audit log. */
@Component
public class Changes {
    private final TransactionTemplate transaction;
    private final AuditLog log;
    private final JdbcClient jdbc;

    Changes(TransactionTemplate transaction, AuditLog log, JdbcClient jdbc) {
        this.transaction = transaction;
        this.log = log;
        this.jdbc = jdbc;
    }

    /**
     * Runs {@code change}, and records what it returns, which must hold no secret.
     *
     * @param by absent if the WAM itself acts
     */
    public <T> T apply(@Nullable Caller by, String action, Supplier<T> change) {
        return requireNonNull(transaction.execute(status -> {
            log.lock();
            T details = change.get();
            jdbc.sql("update market set version = version + 1").update();
            log.append(Entries.Type.CHANGE, null, new Entries.Change(by == null ? null : by.key(), action, details));
            return details;
        }));
    }
}

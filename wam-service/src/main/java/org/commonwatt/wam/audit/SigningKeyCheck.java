package org.commonwatt.wam.audit;

import java.nio.file.Path;
import java.util.Optional;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.WamProperties;
import org.commonwatt.wam.internal.RecordIndex;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Keeps a replica out of the market if its key did not sign the latest outcome, since agents would reject it. */
@Component
public class SigningKeyCheck implements SmartInitializingSingleton {
    private static final Logger LOG = LoggerFactory.getLogger(SigningKeyCheck.class);

    private final JdbcClient jdbc;
    private final RecordIndex records;
    private final AuditLog log;
    private final String ownKey;
    private final String replacedKey;
    private final Path file;
    private volatile boolean fits = true;

    SigningKeyCheck(
            JdbcClient jdbc,
            RecordIndex records,
            AuditLog log,
            SigningKey key,
            WamProperties properties,
            @Value("${commonwatt.replaces-signing-key:}") String replacedKey) {
        this.jdbc = jdbc;
        this.records = records;
        this.log = log;
        this.ownKey = key.publicKey();
        this.replacedKey = replacedKey;
        this.file = properties.signingKeyPath();
    }

    @Override
    public void afterSingletonsInstantiated() {
        fault().ifPresent(fault -> {
            throw new BadInputException(file.toString(), fault);
        });
        if (latestKey().filter(latest -> !latest.equals(ownKey)).isPresent()) {
            LOG.warn(
                    "The signing key changes to {}. Every agent needs it as --market-key. Agents of release 0.1.0 bid on without"
                            + " it and refuse their awards, so revoke their keys until they have it",
                    ownKey);
        }
    }

    /** Whether this replica's key was the market's at the last {@link #review}. */
    public boolean fits() {
        return fits;
    }

    /** Looks again: a replica that started before the first outcome had nothing to compare its key with. */
    public void review() {
        Optional<String> fault = fault();
        if (fits && fault.isPresent()) {
            LOG.error("This replica stays out of the market. {} {}", file, fault.get());
        }
        fits = fault.isEmpty();
    }

    private Optional<String> latestKey() {
        return jdbc.sql("select clearing_id from outcome order by clearing_id desc limit 1")
                .query(Long.class)
                .optional()
                .flatMap(clearing -> records.find(clearing, Entries.Type.SIGNATURE))
                .map(seq -> log.body(seq, SignedOutcome.class).publicKey());
    }

    private Optional<String> fault() {
        return latestKey()
                .filter(latest -> !latest.equals(ownKey) && !latest.equals(replacedKey))
                .map(latest ->
                        "is not the key that signed the latest outcome, so nodes and agents would reject this WAM."
                                + " Put the market's signing key there. To change keys on purpose, set"
                                + " COMMONWATT_REPLACES_SIGNING_KEY=" + latest);
    }
}

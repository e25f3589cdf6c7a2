package org.commonwatt.wam.keys;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.WamProperties;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.access.SecretFiles;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wire.Keys;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.stereotype.Component;

/**
 * Ensures that the market operator has a valid key file at startup. If there is no file, a new key is written to it.
 * So there is no default key, and whoever controls the WAM's disk can recover from a lost one.
 */
@Component
class FirstKey implements SmartInitializingSingleton {
    private static final Logger LOG = LoggerFactory.getLogger(FirstKey.class);
    private static final Pattern STRONG = Pattern.compile("[!-~]{32,}");

    private final Path file;
    private final KeyRepository keys;
    private final Changes changes;
    private final Clock clock;

    FirstKey(WamProperties properties, KeyRepository keys, Changes changes, Clock clock) {
        this.file = properties.operatorKeyPath();
        this.keys = keys;
        this.changes = changes;
        this.clock = clock;
    }

    @Override
    public void afterSingletonsInstantiated() {
        String key =
                SecretFiles.readOrCreate(file, () -> Keys.generate() + "\n").strip();
        if (!STRONG.matcher(key).matches()) {
            throw new BadInputException(
                    file.toString(), "must hold one random key of 32 characters or more; delete it to have one made");
        }
        String hash = Keys.hash(key);
        if (!keys.existsByHash(hash)) {
            KeySpec spec = new KeySpec(Role.MARKET_OPERATOR, "key file", null, null);
            changes.apply(
                    null,
                    "issue-keys",
                    () -> keys.existsByHash(hash)
                            ? List.of()
                            : List.of(keys.save(new KeyRow(hash, spec, clock.instant()))
                                    .view()));
        }
        if (keys.findByHashAndRevokedAtIsNull(hash).isPresent()) {
            LOG.info("The market operator's key is in {}", file);
        } else {
            LOG.warn("The key in {} is revoked. For a new one, delete the file and start again", file);
        }
    }
}

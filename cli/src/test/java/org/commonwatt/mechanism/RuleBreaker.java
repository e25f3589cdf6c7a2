package org.commonwatt.mechanism;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.commonwatt.agent.model.Prosumer;
import org.springframework.core.SpringVersion;

/** Does what the mechanism must not, so that the architecture's rules are seen to catch it. */
public final class RuleBreaker {
    private RuleBreaker() {}

    public static List<Object> everything(Prosumer prosumer) throws Exception {
        return List.of(
                prosumer,
                Instant.now(),
                Files.readString(Path.of("prices")),
                java.sql.DriverManager.getLoginTimeout(),
                SpringVersion.class);
    }
}

package org.commonwatt.wam.registry;

import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.mechanism.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What the market is called and how it clears.
 *
 * @param timeZone aligns intervals and tariff periods; UTC if absent
 * @param settings the algorithm; {@code fast} within 0.001 kW if absent
 * @param bidTimeoutMillis how long one exchange waits for an agent; 3000 if absent
 */
public record Profile(
        String name,
        String currency,
        @Nullable ZoneId timeZone,
        @Nullable Settings settings,
        @Nullable Long bidTimeoutMillis) {
    static final Profile INITIAL = new Profile("Commonwatt", "USD", null, null, null);

    public ZoneId zone() {
        return Objects.requireNonNullElse(timeZone, ZoneId.of("UTC"));
    }

    public Settings clearingSettings() {
        return Objects.requireNonNullElse(settings, Settings.defaults());
    }

    public Duration bidTimeout() {
        return Duration.ofMillis(Objects.requireNonNullElse(bidTimeoutMillis, 3000L));
    }

    Profile withDefaults() {
        return new Profile(
                name, currency, zone(), clearingSettings(), bidTimeout().toMillis());
    }

    List<Fault> faults() {
        List<Fault> faults = new ArrayList<>(clearingSettings().faults("settings"));
        Ids.check(name, "name", faults);
        Ids.check(currency, "currency", faults);
        if (bidTimeoutMillis != null && (bidTimeoutMillis < 100 || bidTimeoutMillis > 120_000)) {
            faults.add(new Fault("bidTimeoutMillis", "must be from 100 to 120000, not " + bidTimeoutMillis));
        }
        return faults;
    }
}

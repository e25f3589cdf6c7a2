package org.commonwatt.wam.registry;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import org.commonwatt.billing.internal.Charge;
import org.jspecify.annotations.Nullable;

/**
 * A fee on each shared kWh, in the intervals that start from {@code start} until {@code end}.
 *
 * @param recipient the account to which it is owed; its name if absent
 * @param start the beginning if absent
 * @param end none if absent
 */
public record ChargeSpec(
        String name,
        Energy on,
        double perKwh,
        @Nullable String recipient,
        @Nullable Instant start,
        @Nullable Instant end) {

    /** What a member buys from its community, or sells to it. */
    public enum Energy {
        BOUGHT,
        SOLD;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static ChargeSpec of(Dated<Charge> dated) {
        Charge charge = dated.value();
        return new ChargeSpec(
                charge.name(),
                Energy.valueOf(charge.on().name()),
                charge.perKwh(),
                charge.recipient(),
                Dated.shown(dated.start()),
                Dated.shown(dated.end()));
    }

    Dated<Charge> dated() {
        return Dated.of(
                start,
                end,
                new Charge(name, Charge.Side.valueOf(on.name()), perKwh, Objects.requireNonNullElse(recipient, name)));
    }
}

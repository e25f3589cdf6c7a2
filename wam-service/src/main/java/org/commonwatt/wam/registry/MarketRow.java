package org.commonwatt.wam.registry;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Objects;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** The one row that holds the market's rules. */
@Entity(name = "market")
class MarketRow {
    static final int ID = 1;

    @Id
    private int id;

    /** Incremented only by {@link Changes}. */
    @Column(updatable = false)
    private long version;

    private @Nullable String profile;
    private @Nullable String network;
    private @Nullable String tariff;
    private @Nullable String limits;
    private @Nullable String schedule;
    private @Nullable Instant runningSince;

    Rules rules() {
        return new Rules(
                version,
                read(profile, Profile.INITIAL, Profile.class).withDefaults(),
                read(network, Network.INITIAL, Network.class),
                read(tariff, TariffPlan.INITIAL, TariffPlan.class),
                read(limits, LimitPlan.INITIAL, LimitPlan.class),
                read(schedule, Schedule.INITIAL, Schedule.class).withDefaults(),
                runningSince);
    }

    private static <T> T read(@Nullable String json, T initial, Class<T> type) {
        return json == null ? initial : Json.read(json, type);
    }

    void set(Profile profile, Instant now) {
        if (!profile.zone().equals(rules().profile().zone())) {
            restart(now);
        }
        this.profile = Json.write(profile);
    }

    void set(Schedule schedule, Instant now) {
        if (!schedule.withDefaults().equals(rules().schedule())) {
            restart(now);
        }
        this.schedule = Json.write(schedule);
    }

    void set(Network network) {
        this.network = Json.write(network);
    }

    void set(TariffPlan tariff) {
        this.tariff = Json.write(tariff);
    }

    void set(LimitPlan limits) {
        this.limits = Json.write(limits);
    }

    void pause() {
        runningSince = null;
    }

    void resume(Instant now) {
        runningSince = Objects.requireNonNullElse(runningSince, now);
    }

    /** Intervals of a new length or zone were not due before now, so none of them was missed. */
    private void restart(Instant now) {
        runningSince = runningSince == null ? null : now;
    }
}

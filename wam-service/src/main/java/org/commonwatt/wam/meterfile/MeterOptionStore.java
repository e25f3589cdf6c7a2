package org.commonwatt.wam.meterfile;

import java.util.Objects;
import org.commonwatt.meter.internal.MeterOptions;
import org.commonwatt.wam.registry.Departure;
import org.commonwatt.wire.Json;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The options with which the last file of a member, of a metering point or of a whole community was saved. */
@Component
class MeterOptionStore {
    private final JdbcClient jdbc;

    MeterOptionStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    void remember(String community, MeterOptions options) {
        String prosumer = Objects.requireNonNullElse(options.prosumer(), "").strip();
        if (prosumer.indexOf(0) < 0) {
            jdbc.sql("""
                    insert into meter_file_options (community, prosumer, options) values (?, ?, ?)
                    on conflict (community, prosumer) do update set options = excluded.options""").params(community, prosumer, Json.write(options)).update();
        }
    }

    /** An empty {@code prosumer} is a file that names its members itself. */
    MeterOptions of(String community, String prosumer) {
        // PostgreSQL refuses text with a NUL character, and no id has one.
        return prosumer.indexOf(0) >= 0
                ? MeterOptions.NONE
                : jdbc.sql("select options from meter_file_options where community = ? and prosumer = ?")
                        .params(community, prosumer.strip())
                        .query((row, n) -> Json.readLenient(row.getBytes(1), MeterOptions.class))
                        .optional()
                        .orElse(MeterOptions.NONE);
    }

    /** The next household under the id has another portal. */
    @EventListener
    void forget(Departure departure) {
        jdbc.sql("""
                delete from meter_file_options where community = :community
                and (prosumer = coalesce(:prosumer::text, prosumer) or prosumer in (
                    select point from metering_point where community = :community and prosumer = :prosumer))""")
                .param("community", departure.community())
                .param("prosumer", departure.prosumer())
                .update();
    }
}

package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A community that has meter files and no agents. Its month comes before those of the other tests on this WAM. */
class SettlementCommandsTest extends AdminCommands {
    @AfterEach
    void billAwardsAgain() {
        done("market settlement --basis awarded --from 2021-07-01 --keep-billed");
    }

    @Test
    void aMonthIsSettledFromMeterFilesAlone() throws IOException {
        assertThat(done("market settlement --basis metered --from 2021-06-01 --keep-billed"))
                .containsPattern("metered +2021-05-31T22:00:00Z");
        assertThat(refused("market settlement --shortfall-price 0.3")).contains("--surplus-price");
        done("member add sue --community north --no-keys");
        done("member add tom --community north --no-keys");
        write("june.csv", """
                prosumer,start,end,import_kwh,export_kwh
                sue,2021-06-01T12:00Z,2021-06-01T12:15Z,0,1
                sue,2021-06-01T12:15Z,2021-06-01T12:30Z,0,0.5
                tom,2021-06-01T12:00Z,2021-06-01T12:15Z,2,0
                """);
        done("meter import @/june.csv --community north");
        String statement = "statement --community north --month 2021-06";
        assertThat(done(statement)).contains("provisional");
        assertThat(refused("market settle")).contains("--month");

        assertThat(done("market settle --month 2021-06"))
                .contains("on their meters: 2, of which 1 without some readings");

        assertThat(done(statement))
                .contains("on the basis metered", "Settled without some readings")
                .doesNotContain("provisional");
        assertThat(json(statement).at("/totals/sharedImportKwh").asDouble()).isEqualTo(1);
        assertThat(json(statement).at("/totals/saving").asDouble()).isEqualTo(0.2);
        assertThat(done("market settle --month 2021-06")).contains("New ledger entries: 0");
        assertThat(refused("market settlement --basis balanced --from 2021-06-01"))
                .contains("--keep-billed");
        assertThat(done("market ledger --month 2021-06")).containsPattern("\n0 +EUR");
    }
}

package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.registry.TariffPlan;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A community that has meter files and no agents. Its month comes before those of the other tests on this WAM. */
class CorrectionCommandsTest extends AdminCommands {
    @AfterEach
    void billAwardsAgain() {
        done("market settlement --basis awarded --from 2019-07-01 --keep-billed");
    }

    @Test
    void theLogVerifiesAfterAVoidAndARepricing() throws IOException {
        done("market settlement --basis metered --from 2019-06-01 --keep-billed");
        done("member add uma --community north --no-keys");
        write("june.csv", "prosumer,start,end,import_kwh,export_kwh\numa,2019-06-01T12:00Z,2019-06-01T12:15Z,2,0\n");
        done("meter import @/june.csv --community north");
        market.operator().send("PUT", "/market/tariff", TariffPlan.flat(new Tariff(3, 0.1)));
        done("market settle --month 2019-06");
        market.operator().send("PUT", "/market/tariff", TariffPlan.flat(new Tariff(0.3, 0.1)));

        assertThat(done("market reprice --month 2019-06")).contains("Intervals repriced: 1.");

        done("member remove uma --community north");
        done("member add uma --community north --no-keys");
        String statement = "statement --community north --prosumer uma --month 2019-06";
        assertThat(json(statement).get("lines")).isEmpty();
        assertThat(json(statement + " --household 1").at("/totals/total").asDouble())
                .isEqualTo(-0.6);
        assertThat(refused("member add vic --community north --returning"))
                .contains("--returning", "never was a member");

        String clear = "market clear --interval 2019-06-02T14:00 --json";
        long id = Json.mapper().readTree(run(clear).out()).get("id").asLong();
        assertThat(refused("market void --reason slip")).contains("--month");
        assertThat(done("market void " + id + " --reason slip")).contains("is void");
        assertThat(done("market history " + id)).contains("slip");
        assertThat(Json.mapper().readTree(run(clear).out()).get("id").asLong()).isGreaterThan(id);
        assertThat(done("market void --month 2019-06 --reason slip")).contains("voided: 1.");
        assertThat(done(statement)).contains("void, and add nothing: 2.");

        try (var export = Files.newOutputStream(folder.resolve("audit.jsonl"))) {
            market.operator().download("/audit", export);
        }
        StringWriter out = new StringWriter();
        int exitCode = Commonwatt.run(
                new PrintWriter(out),
                new PrintWriter(out),
                "audit",
                "verify",
                folder.resolve("audit.jsonl").toString());
        assertThat(exitCode).as(out.toString()).isZero();
    }
}

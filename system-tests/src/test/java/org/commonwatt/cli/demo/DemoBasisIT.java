package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.stack.Launcher;
import org.commonwatt.cli.stack.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DemoBasisIT {
    @TempDir
    Path folder;

    /** The first hour has a wrong forecast, the second has none, and in the third a reading is missing. */
    @Test
    void billsAsSettleDoes() throws IOException {
        write("market.json", """
                {"name": "street", "currency": "EUR", "intervalMinutes": 60, "timeZone": "Europe/Vienna",
                 "utility": {"buyPrice": 0.3, "sellPrice": 0.1}, "payback": {"margin": "members"},
                 "charges": [{"name": "grid", "on": "bought", "perKwh": 0.04, "end": "2020-06-01 14:00"}]}
                """);
        write("communities.csv", "community,elasticity\neast,0.01\nwest,0.01\n");
        write("prosumers.csv", "prosumer,community,tariff\nroof,east,\nflat,west,dear\nshop,west,\n");
        write("tariffs.csv", "tariff,start,buy_price,sell_price\ndear,,0.4,0.05\ndear,2020-06-01 13:00,0.5,0.05\n");
        write("profiles.csv", """
                time,prosumer,demand_kw,max_generation_kw
                2020-06-01 12:00,roof,0,1
                2020-06-01 12:00,flat,3,0
                """);
        write("readings.csv", """
                prosumer,start,end,import_kwh,export_kwh
                roof,2020-06-01 12:00,2020-06-01 13:00,0,2
                flat,2020-06-01 12:00,2020-06-01 13:00,3,0
                shop,2020-06-01 12:00,2020-06-01 13:00,1,0
                roof,2020-06-01 13:00,2020-06-01 14:00,0,4
                flat,2020-06-01 13:00,2020-06-01 14:00,1,0
                shop,2020-06-01 13:00,2020-06-01 14:00,2,0
                roof,2020-06-01 14:00,2020-06-01 15:00,0,1
                shop,2020-06-01 14:00,2020-06-01 15:00,2,0
                """);
        Run.Result settle =
                Launcher.in(folder).quick().run("settle", "street", "--basis", "balanced", "--out", "offline");
        assertThat(settle.exitCode()).as(settle.err()).isZero();
        Run.Result demo = Launcher.in(folder)
                .run("demo", "street", "--basis", "balanced", "--out", "live", "--exit", "--port", 0);
        assertThat(demo.exitCode()).as(demo.err() + demo.out()).isZero();

        List<String> bills = Files.readAllLines(folder.resolve("live/bills.csv"));
        assertThat(bills).element(1).asString().startsWith("roof,0.000000,6.000000,");
        assertThat(bills).isEqualTo(Files.readAllLines(folder.resolve("offline/bills.csv")));
        for (String file : List.of("charges.csv", "problems.csv")) {
            assertThat(folder.resolve("live").resolve(file))
                    .hasSameTextualContentAs(folder.resolve("offline").resolve(file));
        }
        assertThat(demo.out()).contains("3 intervals settled").containsPattern("Total +0\\.000000");
        Run.Result verify = Launcher.in(folder).quick().run("audit", "verify", "live/audit.jsonl");
        assertThat(verify.exitCode()).as(verify.err() + verify.out()).isZero();
        assertThat(verify.out()).contains("Verified", "1 cleared");
    }

    private void write(String file, String text) throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("street")).resolve(file), text);
    }
}

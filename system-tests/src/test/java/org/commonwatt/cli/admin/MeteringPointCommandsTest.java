package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class MeteringPointCommandsTest extends AdminCommands {
    private static final String NORTH = " --community north";

    @Test
    void pointsAreImportedAllOrNoneAndTheirReadingsFindTheirMember() throws IOException {
        done("member add p-1 --no-keys" + NORTH);
        String head = "Prosumer;Metering point;Direction;From\np-1;AT001;import;\n";
        write("points.csv", head + "p-2;AT002;;\n");
        assertThat(refused("member point import @/points.csv" + NORTH))
                .contains("points.csv, line 3, column prosumer: 'p-2' is not a member");
        assertThat(done("member point list" + NORTH)).doesNotContain("AT001");
        write("points.csv", head + "p-1;AT002;Export;2020-01-01T00:00Z\n");
        assertThat(done("member point import @/points.csv" + NORTH)).containsPattern("p-1 +AT002 +export +2020-01-01");

        write("m.csv", """
                prosumer,start,end,import_kwh
                AT001,2021-03-01T10:00Z,2021-03-01T10:15Z,1
                AT009,2021-03-01T10:00Z,2021-03-01T10:15Z,2
                """);
        assertThat(refused("meter import @/m.csv" + NORTH)).contains("line 3: 'AT009' is not a member");
        assertThat(run("meter import @/m.csv --skip-unknown" + NORTH).err())
                .contains("Left out: 'AT009'", "'p-1' is incomplete", "the export of 'AT002'");

        assertThat(refused("member point add p-1 AT003" + NORTH)).contains("--from: is needed");
        assertThat(refused("member point remove p-1 AT001" + NORTH)).contains("--with-readings: this point has");
        done("member point remove p-1 AT001 --with-readings" + NORTH);
        done("member point remove p-1 AT002" + NORTH);
        assertThat(done("member point list" + NORTH)).doesNotContain("AT00");
    }
}

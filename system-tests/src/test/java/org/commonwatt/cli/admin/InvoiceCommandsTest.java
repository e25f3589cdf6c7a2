package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.stack.Run;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class InvoiceCommandsTest extends AdminCommands {
    private static final String NORTH = " --community north";
    private static final String JUNE = NORTH + " --month 2018-06 --out @/june";

    @AfterEach
    void billAwardsAgain() {
        done("market settlement --basis awarded --from 2018-07-01 --keep-billed");
    }

    @Test
    void aMonthGoesFromAMeterFileToInvoices() throws IOException {
        done("market settlement --basis metered --from 2018-06-01 --keep-billed");
        done("member add i-1 --no-keys" + NORTH);
        done("member add i-2 --no-keys" + NORTH);
        String time = ",2018-06-01T12:00Z,2018-06-01T12:15Z,";
        write("june.csv", "prosumer,start,end,import_kwh,export_kwh\ni-1" + time + "2,0\ni-2" + time + "0,9\n");
        done("meter import @/june.csv" + NORTH);
        assertThat(done("community month --month 2018-06" + NORTH))
                .containsPattern("No member has readings for \\d+ of \\d+ intervals: 2018-06-01 00:00 to ")
                .contains("No price is missing.", "issued: 0.");
        done("market settle --month 2018-06");
        assertThat(done("community month --month 2018-06 --settle" + NORTH)).contains("Nothing is left to settle");
        assertThat(refused("invoice fee dues --amount 0.1 --vat 0.2 --from 2018-06" + NORTH))
                .contains("--vat: ");
        done("invoice fee dues --amount 0.10 --from 2018-06" + NORTH);
        done("invoice fee dues --amount 0 --from 2018-07" + NORTH);

        Run.Result preview = run("invoice preview" + JUNE);
        assertThat(preview.exitCode()).isZero();
        assertThat(preview.err()).contains("issuer's name", "not entered for i-1, i-2");
        assertThat(folder.resolve("june/draft_2018-06_i-1.pdf")).isNotEmptyFile();
        assertThat(refused("invoice issue" + JUNE)).contains("cannot be issued");

        done("invoice issuer --name Valley --city Graz --number-prefix N/ --first-number 41" + NORTH);
        done("member details set i-1 --name Bakery --city Graz" + NORTH);
        done("member details set i-2 --name Farm --city Graz" + NORTH);
        assertThat(refused("invoice issue --month 2018-06 --out @/june.csv" + NORTH))
                .contains("is a file");
        assertThat(done("invoice issuer" + NORTH)).containsPattern("N/ +41 ");
        assertThat(done("invoice issue" + JUNE)).containsPattern("i-1 +invoice +-0.\\d\\d +EUR +N-000041_i-1.pdf");

        Path june = folder.resolve("june");
        assertThat(june.toFile().list())
                .containsExactlyInAnyOrder("N-000041_i-1.pdf", "N-000042_i-2.pdf", "invoices.csv", "payments.csv");
        done("invoice issue" + JUNE + "-again");
        for (String file : List.of("N-000041_i-1.pdf", "invoices.csv")) {
            assertThat(folder.resolve("june-again").resolve(file)).hasSameBinaryContentAs(june.resolve(file));
        }
        done("invoice preview --month 2018-07 --out @/june" + NORTH);
        assertThat(june.resolve("payments.csv")).doesNotExist();
        assertThat(june.resolve("N-000041_i-1.pdf")).exists();
    }
}

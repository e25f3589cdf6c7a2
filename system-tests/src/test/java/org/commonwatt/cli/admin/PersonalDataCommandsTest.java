package org.commonwatt.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.commonwatt.cli.Commonwatt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PersonalDataCommandsTest extends AdminCommands {
    private static final String NORTH = " --community north";

    @AfterEach
    void billAwardsAgain() {
        done("vat end --from beginning");
        done("market settlement --basis awarded --from 2020-04-01 --keep-billed");
    }

    @Test
    void aSpreadsheetOfDetailsIsImportedAllOrNoneAndNoErrorQuotesIt() throws IOException {
        done("member add d-1 --no-keys" + NORTH);
        done("member add d-2 --no-keys" + NORTH);
        String head = "Prosumer;Name;Address;Postcode;E-Mail;IBAN;VAT id\nd-1;Café Ørsted;Weg 1;01067;;;DE123456789\n";

        write("people.csv", head + "d-2;L'Atelier;;;a@example.org;DE89 3704 0044 0532 0130 01;\n");
        assertThat(refused("member details import @/people.csv" + NORTH))
                .containsPattern("people.csv.*3.*iban.*check digits")
                .doesNotContain("3704");
        write("people.csv", head + "d-2;;;;;;;L'Atelier\n");
        assertThat(refused("member details import @/people.csv" + NORTH))
                .contains("a cell stands beyond the header's last column")
                .doesNotContain("Atelier");
        assertThat(done("member details list" + NORTH)).doesNotContain("Café");

        write("people.csv", head + "d-2;L'Atelier;;;a@example.org;DE89 3704 0044 0532 0130 00;\n");
        assertThat(done("member details import @/people.csv" + NORTH))
                .contains("name 2, address 1", "city 0, ", "email 1");
        assertThat(refused("member details set d-1 --vat-id 12" + NORTH)).contains("--vat-id: ");
        done("member details set d-1 --city Dresden --vat-id=" + NORTH);
        assertThat(done("member details list" + NORTH))
                .containsPattern("d-1 +1 +yes +Café Ørsted +Weg 1 +01067 +Dresden")
                .contains("DE89370400440532013000")
                .doesNotContain("DE123456789");
    }

    /** Its month comes before those of the other tests on this WAM. */
    @Test
    void aFormerMemberIsErasedAndTheRecordStillVerifies() throws IOException {
        done("market settlement --basis metered --from 2020-03-01 --keep-billed");
        done("member add e-1 --no-keys" + NORTH);
        done("member add e-2 --keys-dir @" + NORTH);
        done("vat set --percent 20 --seller e-1 --from 2020-03-01 --to 2020-04-01");
        done("member details set e-2 --name Schlüsseldienst --iban AT611904300234573201" + NORTH);
        write("march.csv", """
                prosumer,start,end,import_kwh,export_kwh
                e-1,2020-03-02T12:00Z,2020-03-02T12:15Z,0,1
                e-2,2020-03-02T12:00Z,2020-03-02T12:15Z,2,0
                """);
        done("meter import @/march.csv" + NORTH);
        done("market settle --month 2020-03");
        String statement = "statement --month 2020-03" + NORTH;
        String books = done(statement);
        done("member export e-2 --out @/own.json --key-file @/e-2.key");
        assertThat(folder.resolve("own.json")).content(UTF_8).contains("Schlüsseldienst", "AT6119", "VAT 20%");
        assertThat(run("member erase e-2" + NORTH).err()).contains("still a member");

        done("member remove e-2" + NORTH);
        assertThat(done("member erase e-2" + NORTH))
                .containsPattern("details +1")
                .contains("must stay", "Issued invoices", "audit log", "Backups");

        done("member export e-2 --out @/left.json" + NORTH);
        done("audit export --out @/audit.jsonl");
        for (String file : List.of("left.json", "audit.jsonl")) {
            assertThat(folder.resolve(file)).content(UTF_8).contains("e-2").doesNotContain("sseldienst", "AT6119");
        }
        assertThat(done(statement)).isEqualTo(books).contains("VAT 20% on sales");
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

package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class PersonalDataCommandsTest extends AdminCommands {
    private static final String NORTH = " --community north";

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
}

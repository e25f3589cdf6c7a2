package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class MarketCommandsTest extends AdminCommands {
    @Test
    void aLoadIsWholeOrNothing() throws IOException {
        String before = done("market show --json");
        write("market.json", "{\"name\": \"Other\", \"currency\": \"EUR\", \"intervalMinutes\": 90}");
        write("lines.csv", "from_bus,to_bus\n0,1\n");
        write("communities.csv", "community,bus\nnorth,1\neast,0\n");
        assertThat(refused("market load @"))
                .contains(
                        "market.json, intervalMinutes: must be from 5 to 60",
                        "community 'south', which is in the market already");
        assertThat(done("market show --json")).isEqualTo(before);
        assertThat(json("community list").findValuesAsString("id")).containsExactly("north", "south");
    }

    @Test
    void aLoadKeepsWhatTheFolderDoesNotSay() {
        done("market algorithm --tolerance 0.0005 --bid-timeout 700");
        done("market schedule --gate-closure 300");
        done("market tariff --period 7:00=0.4/0.1 --period 22:00=0.2/-0.05");
        JsonNode rules = json("market load @ --keep-tariff");
        assertThat(rules.at("/profile/settings/toleranceKw").asDouble()).isEqualTo(0.0005);
        assertThat(rules.at("/profile/bidTimeoutMillis").asInt()).isEqualTo(700);
        assertThat(rules.at("/schedule/gateClosureSeconds").asInt()).isEqualTo(300);
        assertThat(rules.at("/tariff/periods/1/sellPrice").asDouble()).isEqualTo(-0.05);
        assertThat(json("market load @ --algorithm paper")
                        .at("/profile/settings/algorithm")
                        .asString())
                .isEqualTo("paper");
        assertThat(done("market show")).contains("Valley is paused", "00:00:00  0.3        0.1");
    }

    @Test
    void tariffsAndLimitsComeFromTablesAndTheirFaultsNameTheLine() throws IOException {
        write("tariff.csv", "from;buy_price;sell_price\n6:30;0,35;0,1\n22:00;0,2;0,25\n");
        assertThat(refused("market tariff --file @/tariff.csv"))
                .containsPattern("tariff.csv.*3.*sellPrice 0.25 is above");
        write("tariff.csv", "from;buy_price;sell_price\n6:30;0,35;0,1\n");
        assertThat(json("market tariff --file @/tariff.csv")
                        .at("/periods/0/buyPrice")
                        .asDouble())
                .isEqualTo(0.35);

        String header = "start,end,from_bus,to_bus,limit_kw\n";
        write("limits.csv", header + "2040-03-25 02:30,2040-10-28 02:30,0,1,5\n");
        assertThat(refused("market limits --file @/limits.csv"))
                .contains("does not exist in Europe/Vienna", "happens twice");
        write("limits.csv", header + "2040-06-01 08:00,2040-06-01 09:00,0,2,5\n");
        assertThat(refused("market limits --file @/limits.csv"))
                .containsPattern("limits.csv.*2.*no line between '0' and '2'");
        write("limits.csv", header + "2040-06-01 08:00,2040-06-01 09:00,0,1,5\n");
        done("market limits --file @/limits.csv");
        assertThat(
                        json("market limits --from-bus 1 --to-bus 2 --limit 7 --start 2040-01-01T08:00 --end 2040-01-01T09:00Z")
                                .findValuesAsString("start"))
                .containsExactly("2040-06-01T06:00:00Z", "2040-01-01T07:00:00Z");
        assertThat(json("market limits --none").get("windows")).isEmpty();
    }

    @Test
    void theScheduleChangesOnlyWhatIsNamed() {
        assertThat(refused("market schedule --minutes 4")).contains("--minutes: must be from 5 to 60");
        done("market schedule --rehearsal 600");
        assertThat(json("market schedule --minutes 30").get("rehearsalSeconds").asInt())
                .isEqualTo(600);
        done("market resume");
        assertThat(done("market show")).contains("is running");
        done("market pause");
        assertThat(done("market schedule --rehearsal 0"))
                .contains("30 minutes", "paused")
                .doesNotContain("Rehearsal");
    }
}

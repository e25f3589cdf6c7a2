package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PriceCommandsTest extends AdminCommands {
    private static final String NORTH = " --community north";

    /** Prices outlive members, and other tests share this WAM. */
    @AfterEach
    void takeBackAllPrices() {
        done("vat end --from beginning");
        for (String member : json("member list" + NORTH).findValuesAsString("id")) {
            done("member tariff " + member + " --utility --from beginning" + NORTH);
        }
        json("tariff list").findValuesAsString("name").forEach(name -> done("tariff remove " + name));
        json("charge list").findValuesAsString("name").stream()
                .distinct()
                .forEach(name -> done("charge end " + name + " --from beginning"));
    }

    @Test
    void vatIsSetByDateAndAnIdsNextHouseholdIsNotRegistered() {
        done("member add vera --keys-dir @" + NORTH);
        done("member add vito --keys-dir @" + NORTH);
        done("charge set net --on bought --per-kwh 0.05 --from beginning");
        assertThat(refused("vat set --from now")).contains("--percent: is needed");
        assertThat(refused("vat set --percent 0.2 --charge nett --seller Vera --from now"))
                .contains("--percent: ", "--charge: ", "--seller: ");

        done("vat set --percent 20 --charge net --from 2020-01-01");
        assertThat(refused("vat set --seller vera --from 2021-01-01")).contains("ask to replace");
        assertThat(done("vat set --seller vera --from 2021-01-01 --replace"))
                .containsPattern("20 +net +vera +2020-12-31T23");
        assertThat(done("vat list --key-file @/vera.key")).contains("vera");
        assertThat(done("vat list --key-file @/vito.key")).doesNotContain("vera");
        assertThat(json("member prices vito" + NORTH)
                        .at("/intervals/0/chargeOnBought")
                        .asDouble())
                .isCloseTo(0.3 - (0.3 / 1.2 - 0.05), within(1e-12));

        done("member remove vera" + NORTH);
        done("member add vera --no-keys" + NORTH);
        assertThat(json("vat list")).map(period -> period.get("sellers").size()).containsExactly(0, 1, 0);
        assertThat(done("vat end --from beginning")).contains("None.");
    }

    @Test
    void aSeriesIsReadFromFilesWhoseFaultsNameTheirLines() throws IOException {
        write(
                "day.csv",
                "start;end;buy_price;sell_price\n2030-06-01 00:00;;0,1;0,1\n2030-06-01 01:00;2030-06-01 02:00;-0,05;-0,05\n");
        assertThat(refused("tariff set spot --prices @/day.csv --sell-markup 0.01"))
                .containsPattern("day.csv.*2.*above");
        assertThat(done("tariff set spot --prices @/day.csv --buy-markup 0.2 --sell-markup -0.01"))
                .contains("From the beginning", "ends at 2030-06-01T00:00:00Z");
        done("member add sia --max-share 5 --tariff spot --keys-dir @" + NORTH);
        JsonNode own = json("member prices sia --from 2030-06-01 --to 2030-06-01T02:15 --key-file @/sia.key");
        assertThat(own.findValuesAsString("buyPrice"))
                .hasSize(8)
                .startsWith("0.3")
                .endsWith("0.15");
        assertThat(own.findValuesAsString("missing")).singleElement().asString().contains("'spot'");
        assertThat(done("member prices sia" + NORTH)).contains("has no price");

        write("next.csv", "start,buy_price,sell_price\n2030-06-01 03:00,0.1,\n");
        assertThat(refused("tariff set spot --prices @/next.csv")).containsPattern("next.csv.*2.*sell_price");
        write("next.csv", "start,buy_price,sell_price\n2030-06-01 03:00,0.1,0.1\n2030-06-01 01:00,0.3,0.3\n");
        assertThat(refused("tariff set spot --prices @/next.csv")).containsPattern("next.csv.*3.*overlaps");
        assertThat(json("tariff show spot --month 2030-06").get("prices")).hasSize(2);
        done("tariff set spot --prices @/next.csv --replace");
        assertThat(done("tariff show spot --month 2030-06")).contains("Dated prices: 3", "markups of 0.2 on buy");
        assertThat(run("tariff remove spot").err()).contains("'sia'");
    }

    @Test
    void membersGetTariffsAndAWarningWithoutACap() throws IOException {
        assertThat(refused("tariff set night --period 07:00=0.1/0.2")).contains("--period 07:00=0.1/0.2: ");
        done("tariff set night --period 07:00=0.34/0.10 --period 22:00=0.22/0.06");
        done("tariff set flat --buy 0.5 --sell 0.05");
        write("members.csv", "prosumer,max_share_kw,tariff\ntia,3,night\ntom,,nite\n");
        assertThat(refused("member import @/members.csv --no-keys" + NORTH))
                .containsPattern("members.csv.*3.*tariff.*'nite'");
        write("members.csv", "prosumer,max_share_kw,tariff\ntia,3,night\ntom,,\n");
        assertThat(run("member import @/members.csv --no-keys" + NORTH).err())
                .contains("no cap for 'tom'.", "'tia' has tariff 'night' from the beginning");
        assertThat(run("member add tia --max-share 4 --no-keys" + NORTH).err()).isEmpty();
        assertThat(done("member list" + NORTH)).containsPattern("tia +4 +night");

        done("member tariff tia flat --from 2030-06-01T07:15" + NORTH);
        assertThat(buyPrices("tia", "2030-06-01T06:45", "2030-06-01T07:30")).containsExactly("0.22", "0.34", "0.5");
    }

    @Test
    void aChargeChangesFromADateOnlyWhenAskedTo() {
        done("charge set grid --on bought --per-kwh 0.04 --from 2030-01-01");
        String dearer = "charge set grid --on bought --per-kwh 0.05 --recipient operator --from 2031-01-01";
        assertThat(refused(dearer)).contains("--from: overlaps charge 'grid'");
        done(dearer + " --replace");
        assertThat(done("charge end grid --from 2032-01-01"))
                .containsPattern("grid +bought +0.04 +grid +2029-12-31T23:00:00Z +2030-12-31T23:00:00Z")
                .containsPattern("grid +bought +0.05 +operator +2030-12-31T23:00:00Z +2031-12-31T23:00:00Z");
    }

    @Test
    void aScenarioBringsItsTariffsAndChargesAndReplacesNoneUnasked() throws IOException {
        String charges = "{\"charges\": [{\"name\": \"levy\", \"on\": \"sold\", \"perKwh\": 0.01}], ";
        write(
                "market.json",
                charges + Files.readString(folder.resolve("market.json")).substring(1));
        String tariffs = "tariff,start,buy_price,sell_price\nsteps,,0.2,0.1\nsteps,2030-06-01 00:15,0.4,0.1\n";
        write("tariffs.csv", tariffs);
        done("market load @");
        done("market load @");
        done("member add lia --tariff steps --no-keys" + NORTH);
        assertThat(buyPrices("lia", "2030-06-01T00:00", "2030-06-01T00:30")).containsExactly("0.2", "0.4");
        assertThat(done("charge list")).containsPattern("levy +sold +0.01 +levy +- +-");

        write("tariffs.csv", tariffs.replace("0.4", "0.5"));
        assertThat(refused("market load @")).containsPattern("tariffs.csv.*3.*overlaps");
        done("market load @ --replace-prices");
        assertThat(buyPrices("lia", "2030-06-01T00:00", "2030-06-01T00:30")).containsExactly("0.2", "0.5");
    }

    private List<String> buyPrices(String member, String from, String to) {
        return json("member prices " + member + " --from " + from + " --to " + to + NORTH)
                .findValuesAsString("buyPrice");
    }
}

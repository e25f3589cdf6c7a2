package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.wam.MockSite;
import org.commonwatt.wam.MockSite.Reply;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DayAheadCommandsTest extends AdminCommands {
    private static final String TABLE =
            "Zeit;Preis (ct/kWh)\n01.06.2020 00:00 - 01:00;8,5\n01.06.2020 01:00 - 02:00;-15\n";

    @AutoClose
    private final MockSite site = new MockSite();

    @AfterEach
    void removeTheTariffs() {
        json("tariff list").findValuesAsString("name").forEach(name -> done("tariff remove " + name));
    }

    @Test
    void publishedPricesGoIntoASeriesOnTheMarketsClockAndInItsCurrency() throws IOException {
        write("day.csv", TABLE.replace("ct/kWh", "p/kWh"));
        assertThat(refused("tariff set spot --prices @/day.csv")).contains("in GBP", "currency is EUR");
        assertThat(json("tariff list")).isEmpty();

        write("day.csv", TABLE);
        done("tariff set spot --buy-markup 0.2");
        Run.Result saved = run("tariff set spot --prices @/day.csv --fixed-sell 0.07");
        assertThat(saved.out()).contains("ct/kWh", "Europe/Vienna", "mean -0.0325", "ends at 2020-06-01T00:00:00Z");
        assertThat(saved.err()).contains("held down");
        assertThat(json("tariff show spot --month 2020-06").get("prices").findValuesAsString("sellPrice"))
                .containsExactly("0.07", "0.05");

        write("day.csv", TABLE.replace("8,5", "9"));
        assertThat(refused("tariff set spot --prices @/day.csv --fixed-sell 0.07"))
                .containsPattern("day.csv, line 2.*overlaps");
    }

    @Test
    void aTariffFollowsAnAddressAndWarnsWhileItsPricesAreMissing() throws IOException {
        write("address", site.url() + "/prices?token=hidden-token\n");
        site.answer(target -> Reply.of(401, target));
        Run.Result failed = run("tariff follow spot --address-file @/address --buy-markup 0.2");
        assertThat(failed.exitCode()).isEqualTo(1);
        assertThat(failed.out()).contains("check the token").doesNotContain("hidden-token");

        site.answer(target -> Reply.ok(TABLE));
        done("tariff follow spot --address-file @/address");
        assertThat(done("tariff fetch spot")).contains("Read 2 prices as table", "New or changed: 0");
        assertThat(done("tariff list")).contains("markups of 0.2", "follows " + site.url(), "has no price now");
        assertThat(done("market status")).contains("Warning: Tariff 'spot' has no price now.");
        done("tariff unfollow spot");
        assertThat(done("market status")).doesNotContain("Warning");
    }
}

package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.wam.Shared;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** Each test is one visit in the shared browser, which must leave the console clean. */
abstract class DashboardVisit {
    Screen screen;
    TestMarket market;
    WamApi wam;

    @BeforeAll
    static void requireABrowser() throws IOException {
        Chromium.require();
    }

    @BeforeEach
    void takeTheBrowser(@Shared Screen shared) {
        screen = shared;
        screen.resize(1280);
    }

    @AfterEach
    void theConsoleIsClean() {
        List<String> console = screen.console();
        screen.visit("about:blank");
        // What leaving the page logs belongs to no visit.
        screen.console();
        assertThat(console).isEmpty();
    }

    /** Follows the market operator's link to the overview. */
    void signIn(DashboardMarket shown) {
        market = shown.market;
        wam = market.operator();
        screen.visit(market.url() + "/#key=" + market.operatorKey());
        screen.awaitView("Overview");
    }
}

package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import org.commonwatt.wam.MockSite;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AlertCommandsTest extends AdminCommands {
    @AutoClose
    private final MockSite site = new MockSite();

    @Test
    void aWebhookIsSetTriedAndRemoved() {
        assertThat(refused("alert set --hold 5")).contains("--address: is needed");
        assertThat(refused("alert set --address-file " + site.url() + "/hidden-token"))
                .doesNotContain("hidden-token");
        done("alert set --address " + site.url() + "/hidden-token");
        assertThat(done("alert set --readings-days 3")).contains("lasted 60 s", "after 3 days");
        done("alert test");
        assertThat(site.calls).singleElement().matches(call -> call.body().contains("[Valley] This is a test"));
        assertThat(done("alert show")).contains(site.url()).doesNotContain("hidden-token");
        done("alert remove");
        assertThat(done("alert show")).contains("No webhook is set");
    }
}

package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoFolderTest {
    @TempDir
    Path data;

    @Test
    void aMarketWithBillsIsNeverUsedAgain() throws IOException {
        assertThat(run(true)).isEqualTo(data);
        assertThat(run(false)).isEqualTo(data.resolve("run-2"));
        assertThat(run(true)).isEqualTo(data.resolve("run-3"));
        assertThat(run(false)).isEqualTo(data.resolve("run-2"));
    }

    @Test
    void billsNeverJoinThePlainDemosHistory() throws IOException {
        assertThat(run(false)).isEqualTo(data);
        assertThat(run(true)).isEqualTo(data.resolve("run-2"));
        assertThat(run(false)).isEqualTo(data);
    }

    private Path run(boolean ownMarket) throws IOException {
        DemoFolder folder = DemoFolder.forRun(data, ownMarket);
        Files.createDirectories(folder.postgres());
        return folder.root();
    }
}

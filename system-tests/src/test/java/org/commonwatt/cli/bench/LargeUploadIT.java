package org.commonwatt.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The largest files that the manual allows, on a WAM with the heap that it names. */
@Tag("slow")
class LargeUploadIT {
    private static final MeterMonth MONTH = new MeterMonth(400, 200, 2500);

    @Test
    void twoOfTheLargestFilesAtOnceAreSavedAndOneRowMoreIsRefused() throws IOException {
        try (BenchContext bench = BenchContext.open(line -> {})) {
            EmbeddedPostgres postgres =
                    bench.supervisor().startPostgres(bench.folder().resolve("postgres"));
            List<String> options = List.of("-Xmx512m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1");
            WamApi wam =
                    WamProcess.start(bench, postgres, bench.folder(), options).api();
            MONTH.enrol(wam);
            String first = MONTH.file(0);
            String second = MONTH.file(1);

            assertThatThrownBy(() -> MeterMonth.upload(wam, 0, first + "m0,2025-06-01T00:00Z,2025-06-01T00:15Z,1,0\n"))
                    .isInstanceOfSatisfying(
                            RefusedException.class,
                            refused -> assertThat(refused.faults().toString()).contains("more than 500000 rows"));
            assertThatThrownBy(() -> MeterMonth.upload(wam, 0, first + second))
                    .isInstanceOfSatisfying(
                            RefusedException.class,
                            refused -> assertThat(refused.status()).isEqualTo(413));

            CompletableFuture<JsonNode> other = CompletableFuture.supplyAsync(() -> MeterMonth.upload(wam, 1, second));
            assertThat(List.of(MeterMonth.upload(wam, 0, first), other.join()))
                    .extracting(answer -> answer.at("/saved/added").asInt())
                    .containsExactly(500_000, 500_000);
            assertThat(wam.items("/communities/c1/readings?prosumer=m399")).hasSize(MONTH.intervals());
        }
    }
}

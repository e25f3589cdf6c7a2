package org.commonwatt.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.commonwatt.cli.Commonwatt;
import org.junit.jupiter.api.Test;

class BenchTest {
    @Test
    void takesPercentilesByNearestRank() {
        Samples samples =
                Samples.of(IntStream.rangeClosed(1, 20).mapToDouble(k -> 21 - k).toArray());
        assertThat(samples.median()).isEqualTo(10.5);
        assertThat(samples.percentile(95)).isEqualTo(19);
        assertThat(samples.percentile(96)).isEqualTo(20);
        assertThat(Samples.of(7).percentile(95)).isEqualTo(7);
    }

    @Test
    void checksWarmUpsButDoesNotCountThem() {
        List<Integer> checked = new ArrayList<>();
        assertThat(Samples.millis(2, 3, new AtomicInteger()::incrementAndGet, checked::add)
                        .count())
                .isEqualTo(3);
        assertThat(checked).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void marksAMissedTarget() {
        assertThat(FigureTable.of(List.of(
                        Figure.p95("Page", Samples.of(1.2345, 2, 120), "ms").against(Target.atMost(100)),
                        Figure.median("Gain", Samples.of(1500), "times").against(Target.atLeast(50)),
                        Figure.of("Rounds", 8, ""))))
                .isEqualTo("""
                        Measure  Figure       Target             Met  Spread
                        Page     120 ms       at most 100 ms     NO   p95; median 2, 1.23 to 120 in 3 runs
                        Gain     1,500 times  at least 50 times  yes  median; 1,500 to 1,500 in 1 runs
                        Rounds   8
                        """);
    }

    @Test
    void takesAMissingNumberForAWrongAnswer() {
        assertThatThrownBy(() -> WrongAnswerException.requireClose("a price", Double.NaN, 1, 0.1))
                .hasMessage("a price is NaN, not 1.0");
    }

    @Test
    void namesEveryUnknownPartBeforeRunningAny() {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        assertThat(Commonwatt.run(new PrintWriter(out), new PrintWriter(err), "bench", "history", "a", "b"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("no 'a'", "no 'b'", "history");
        assertThat(out.toString()).isEmpty();
    }
}

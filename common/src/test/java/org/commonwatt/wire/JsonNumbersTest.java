package org.commonwatt.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class JsonNumbersTest {
    @Test
    void readsBackEveryBitOfADouble() {
        double[] values = new SplittableRandom(1)
                .longs(50_000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .toArray();
        assertThat(Arrays.mismatch(Json.read(Json.writeBytes(values), double[].class), values))
                .isEqualTo(-1);
    }

    @Test
    void roundsHardCasesAsJavaDoes() {
        for (String text : List.of(
                "9007199254740993.0", "2.2250738585072011e-308", "4.9e-324", "0.1000000000000000124900090270330111")) {
            assertThat(Json.read("[" + text + "]", double[].class)).containsExactly(Double.parseDouble(text));
        }
    }
}

package org.commonwatt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    record Order(
            String name,
            double kw,
            @Nullable Double capKw,
            List<Tariff> tariffs,
            @Nullable Map<String, double[]> bids) {}

    private static List<String> places(String json) {
        try {
            Json.read(json, Order.class);
            return List.of();
        } catch (BadInputException e) {
            return e.faults().stream().map(Fault::place).toList();
        }
    }

    @Test
    void onlyNullableComponentsMayBeAbsent() {
        assertThat(places("{\"name\":\"a\",\"kw\":1,\"tariffs\":[]}")).isEmpty();
        assertThat(places("{\"name\":\"a\",\"tariffs\":[]}")).containsExactly("kw");
        assertThat(places("{\"name\":null,\"kw\":1,\"tariffs\":[]}")).containsExactly("name");
        assertThat(places("{\"name\":\"a\",\"kw\":1,\"tariffs\":[null]}")).containsExactly("tariffs[0]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "\"\"", "\"2\"", "false"})
    void whatIsNotANumberIsNeverReadAsOne(String value) {
        assertThat(places("{\"name\":\"a\",\"kw\":1,\"tariffs\":[],\"bids\":{\"p\":[1," + value + "]}}"))
                .containsExactly("bids.p[1]");
        assertThat(places("{\"name\":\"a\",\"kw\":" + value + ",\"tariffs\":[]}"))
                .containsExactly("kw");
    }

    @Test
    void everyFaultIsListed() {
        assertThat(places("{\"kw\":\"x\",\"capkw\":2,\"tariffs\":[{\"buyPrice\":1}]}"))
                .containsExactly("name", "kw", "tariffs[0].sellPrice", "capkw");
    }

    @Test
    void aValueOfTheWrongShapeIsQuotedAndPassedOver() {
        String json =
                "{\"name\": {\"a\": [1, {}]}, \"kw\": [" + "7,".repeat(99) + "7], \"x\": {\"kw\": []}, \"tariffs\": 1}";
        assertThatThrownBy(() -> Json.read(json, Order.class)).hasMessage("""
                        name: must be text, not {"a":[1,{}]}
                        kw: must be a number, not [7,7,7,7,7,7,7,7,7,7,7,7,7,7,7,7,7,7,7,7...
                        tariffs: must be a list, not 1
                        x: is not a known key; the keys here are name, kw, capKw, tariffs, bids""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tariffs", "name", "unknown"})
    void theFaultsOfALargeTextAreFoundInLessMemoryThanItTakes(String key) {
        byte[] json = ("{\"" + key + "\": [" + "{},".repeat(2_000_000) + "{}]}").getBytes(StandardCharsets.UTF_8);
        places("{\"" + key + "\": [{}]}");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        Throwable refusal = catchThrowable(() -> Json.read(json, Order.class));
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(json.length);
        assertThat(refusal).isInstanceOf(BadInputException.class).hasMessageContaining(key);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"kw\": +1}",
                "{\"kw\": .5}",
                "{/* note */}",
                "{\"kw\": 1]",
                "{\"tariffs\": [}",
                "{\"name\":\"a\",\"kw\":1,\"tariffs\":[]} {}",
                "{\"name\":[],\"kw\":1,\"tariffs\":[]}"
            })
    void aRefusalNamesNoClassOrSettingOfJava(String json) {
        byte[] bytes = json.getBytes(StandardCharsets.UTF_8);
        for (Throwable refusal : List.of(
                catchThrowable(() -> Json.read(bytes, Order.class)),
                catchThrowable(() -> Json.readLenient(bytes, Order.class)))) {
            assertThat(refusal).isInstanceOf(BadInputException.class).message().doesNotContain("`", "Feature");
        }
    }

    @Test
    void brokenTextIsPlacedByLine() {
        assertThat(places("{\"name\":\"a\",\n\"name\":\"b\"}"))
                .singleElement()
                .asString()
                .startsWith("line 2");
        assertThat(places("")).containsExactly("JSON");
    }

    @Test
    void writingIsRepeatable() {
        Order order = new Order(
                "a", 2e-3, null, List.of(), Map.of("z", new double[] {Double.parseDouble("2e23")}, "b", new double[0]));
        assertThat(Json.write(order))
                .isEqualTo("{\"name\":\"a\",\"kw\":0.002,\"tariffs\":[],\"bids\":{\"b\":[],\"z\":[2.0E23]}}");
    }
}

package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/**
 * Reads made-up files, as ada's and on a market in Vienna. A sample begins with "== name". Lines that begin with "@"
 * give options, "&gt;" figures of the summary, "~" a text within it, and "!" a text of the refusal. The rest is the file.
 */
class MeterSamplesTest {
    record Sample(String name, List<String> lines) {
        List<String> marked(String mark) {
            return lines.stream()
                    .filter(line -> line.startsWith(mark + " "))
                    .map(line -> line.substring(2))
                    .toList();
        }

        Stream<String[]> pairs(String mark) {
            return marked(mark).stream()
                    .flatMap(line -> Stream.of(line.split(" ", -1)))
                    .map(pair -> pair.split("=", 2));
        }

        MeterSummary read() {
            Map<String, Object> options = new HashMap<>(Map.of("prosumer", "ada"));
            pairs("@")
                    .forEach(pair -> options.put(
                            pair[0],
                            pair.length == 1
                                    ? (Object) true
                                    : pair[0].equals("minutes") ? Integer.valueOf(pair[1]) : pair[1]));
            options.remove("prosumer", "");
            String text =
                    lines.stream().filter(line -> !line.matches("[@>~!] .*")).collect(Collectors.joining("\n"));
            return MeterFile.read(
                            InputFile.of("meter.csv", text.getBytes(StandardCharsets.UTF_8)),
                            Json.read(Json.writeBytes(options), MeterOptions.class),
                            ZoneId.of("Europe/Vienna"))
                    .summary();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static List<Sample> portals() throws IOException {
        return samples("portals.txt");
    }

    static List<Sample> shapes() throws IOException {
        return samples("shapes.txt");
    }

    static List<Sample> headings() throws IOException {
        return samples("headings.txt");
    }

    @ParameterizedTest
    @MethodSource({"portals", "shapes", "headings"})
    void aSampleGivesItsFiguresOrItsRefusal(Sample sample) {
        if (!sample.marked("!").isEmpty()) {
            assertThatThrownBy(sample::read)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(sample.marked("!").toArray(String[]::new));
            return;
        }
        String json = Json.write(sample.read());
        JsonNode summary = Json.mapper().readTree(json);
        assertThat(sample.pairs(">")).isNotEmpty().allSatisfy(pair -> {
            JsonNode value = summary.path(pair[0]);
            if (value.isNumber() && !pair[1].equals("none")) {
                assertThat(value.decimalValue()).as(pair[0]).isEqualByComparingTo(new BigDecimal(pair[1]));
            } else {
                assertThat(summary.hasNonNull(pair[0]) ? value.asString() : "none")
                        .as(pair[0])
                        .isEqualTo(pair[1]);
            }
        });
        sample.marked("~").forEach(text -> assertThat(json).contains(text));
    }

    @Test
    void eachPortalHasASampleThatIsKnownAsItsOwn() throws IOException {
        List<Sample> samples = portals();
        assertThat(Portal.ALL)
                .isNotEmpty()
                .allSatisfy(portal -> assertThat(samples)
                        .filteredOn(sample -> sample.name().equals(portal.name()))
                        .singleElement()
                        .satisfies(sample ->
                                assertThat(sample.read().understood().layout()).endsWith("as from " + portal.name())));
    }

    private static List<Sample> samples(String resource) throws IOException {
        try (InputStream in = requireNonNull(MeterSamplesTest.class.getResourceAsStream(resource))) {
            return Stream.of(new String(in.readAllBytes(), StandardCharsets.UTF_8).split("(?m)^== ", -1))
                    .skip(1)
                    .map(text -> text.lines().toList())
                    .map(lines -> new Sample(lines.get(0), lines.subList(1, lines.size())))
                    .toList();
        }
    }
}

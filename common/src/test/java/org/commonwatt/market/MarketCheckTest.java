package org.commonwatt.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class MarketCheckTest {
    private static List<String> places(String root, List<Line> lines, Community... communities) {
        return new Market(null, root, lines, List.of(communities), List.of())
                .faults().stream().map(Fault::place).toList();
    }

    @Test
    void onlyLinesInALoopNeedAReactance() {
        List<Line> lines = List.of(
                new Line("0", "1", null, null),
                new Line("1", "2", null, null),
                new Line("2", "3", null, 0.1),
                new Line("3", "1", null, null),
                new Line("3", "4", null, null));
        assertThat(places("0", lines)).containsExactly("lines[1].reactance", "lines[3].reactance");
    }

    @Test
    void whatTheRootCannotReachIsNamed() {
        List<Line> lines = List.of(new Line("0", "1", null, null), new Line("7", "8", null, null));
        assertThat(places("0", lines, new Community("a", "8", 1), new Community("b", null, 1)))
                .containsExactly("lines[1]", "communities[0].bus", "communities[1].bus");
        assertThat(places("9", lines)).containsExactly("rootBus");
    }

    @Test
    void everyBadValueIsListed() {
        assertThat(places(
                        null,
                        List.of(new Line("0", "1", -1.0, 0.0)),
                        new Community("a", "1", 0),
                        new Community("a", "1", 1)))
                .containsExactly(
                        "lines[0].limitKw", "lines[0].reactance", "communities[0].elasticity", "communities[1].id");
        assertThat(new Tariff(0.1, 0.2).faults("utility")).hasSize(1);
        assertThat(new Tariff(0.1, 0.1).faults("utility")).isEmpty();
    }
}

package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Operators copy the guides, so no member in them may lack a cap. */
class GuideCapsTest {
    private static final String CAPPED_ROWS = "prosumer,max_share_kw(\\s[\\w-]+,[\\d.]+)+\\s";

    @Test
    void everyMemberThatAGuideEnrolsHasACap() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            for (Path page :
                    docs.filter(file -> file.toString().endsWith(".md")).toList()) {
                lines.addAll(Files.readAllLines(page));
            }
        }
        assertThat(lines)
                .filteredOn(line -> line.startsWith("commonwatt member add "))
                .isNotEmpty()
                .allMatch(line -> line.contains("--max-share "));
        assertThat(lines)
                .filteredOn(line -> line.endsWith("> members.csv"))
                .isNotEmpty()
                .allMatch(line -> line.matches(".* " + CAPPED_ROWS + "> members.csv"));
        assertThat(Files.readString(Path.of("../deploy/compose/market/members.csv")))
                .matches(CAPPED_ROWS);
    }
}

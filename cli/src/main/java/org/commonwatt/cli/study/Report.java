package org.commonwatt.cli.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.wire.Json;

/** The page. All of a user's text reaches it as JSON data, which report.js shows as text. */
record Report(String title, String summary, List<Section> sections) {
    static final String FILE = "report.html";
    private static final String OPENING = "<!doctype html>\n<!-- commonwatt study -->\n";
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

    /** Whether {@code file} is a report that this program wrote. */
    static boolean isReport(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(OPENING.length()), UTF_8).equals(OPENING);
        } catch (IOException e) {
            return false;
        }
    }

    void writeTo(Path folder) throws IOException {
        for (Section section : sections) {
            section.table().writeTo(folder);
        }
        // With no '<' in the data, no name can close its element or open a comment.
        String data = Json.write(this).replace("<", "\\u003c");
        Files.writeString(
                folder.resolve(FILE),
                OPENING
                        + """
                <html lang="en">
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>Commonwatt study</title>
                <style>%s</style>
                <main><noscript>This report needs JavaScript. Its numbers are in the CSV files beside it.</noscript></main>
                <footer><details><summary>Charts by Apache ECharts</summary><pre>%s</pre></details></footer>
                <script type="application/json" id="report">%s</script>
                <script>%s</script>
                <script type="module">%s</script>
                </html>
                """.formatted(
                                        resource("/study/report.css"),
                                        (resource(ECHARTS + "NOTICE")
                                                        + resource(ECHARTS + "LICENSE")
                                                        + resource(ECHARTS + "licenses/LICENSE-d3"))
                                                .replace("&", "&amp;")
                                                .replace("<", "&lt;"),
                                        data,
                                        resource(ECHARTS + "dist/echarts.common.min.js"),
                                        resource("/study/report.js")));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}

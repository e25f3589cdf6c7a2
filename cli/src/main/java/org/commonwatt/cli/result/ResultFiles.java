package org.commonwatt.cli.result;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.cli.internal.GridTables;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

/** The formats of a result's files. A market that did not clear has a summary and no awards. */
final class ResultFiles {
    static final String SUMMARY = "summary.json";
    static final String AUDIT = "audit.jsonl";
    static final String COMMUNITIES = "communities.csv";
    static final String LINES = "lines.csv";
    static final String CONSTRAINTS = "constraints.csv";
    static final String PROSUMERS = "prosumers.csv";
    static final String SAVINGS = "savings.csv";

    /** In the order in which they are published. */
    static final List<String> ALL =
            GridTables.before(COMMUNITIES, LINES, CONSTRAINTS, PROSUMERS, SAVINGS, AUDIT, SUMMARY);

    /** Jackson's streaming writer, since starting a mapper takes longer than clearing a small market. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private static final ObjectWriteContext INDENTED = new ObjectWriteContext.Base() {
        @Override
        public PrettyPrinter getPrettyPrinter() {
            Separators separators =
                    Separators.createDefaultInstance().withObjectNameValueSpacing(Separators.Spacing.AFTER);
            return new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n"));
        }
    };

    private ResultFiles() {}

    static void write(Result result, Path folder) throws IOException {
        try (ResultTables tables = new ResultTables(folder, false)) {
            tables.add("", result);
        }
        MemberSavings.of(result).write(folder);
        StringWriter text = new StringWriter();
        try (JsonGenerator json = indented(text)) {
            json.writeStartObject();
            fields(result, json);
            json.writeEndObject();
        }
        Files.writeString(folder.resolve(SUMMARY), text + "\n");
    }

    static JsonGenerator indented(Writer out) {
        return JSON.createGenerator(INDENTED, out);
    }

    /** One element of a summary's {@code intervals}, on one line. */
    static String intervalEntry(String start, Result result) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
            json.writeStartObject();
            json.writeStringProperty("intervalStart", start);
            fields(result, json);
            json.writeEndObject();
        }
        return text.toString();
    }

    private static void fields(Result result, JsonGenerator json) {
        Outcome outcome = result.outcome();
        json.writeStringProperty("status", outcome.status().toString());
        json.writeStringProperty("algorithm", result.algorithm().toString());
        json.writeNumberProperty("rounds", outcome.rounds());
        json.writeNumberProperty("exchanges", outcome.exchanges());
        if (result.cleared()) {
            json.writeNumberProperty("balancePrice", outcome.prices().balancePrice());
            json.writeNumberProperty("totalCost", result.totalCost());
        } else {
            json.writeNullProperty("balancePrice");
            json.writeNullProperty("totalCost");
            json.writeStringProperty("reason", outcome.reason());
        }
        json.writeNumberProperty("clearingSeconds", result.clearingSeconds());
        if (!outcome.exclusions().isEmpty()) {
            json.writeArrayPropertyStart("exclusions");
            outcome.exclusions().forEach(exclusion -> write(exclusion, json));
            json.writeEndArray();
        }
    }

    private static void write(Exclusion exclusion, JsonGenerator json) {
        json.writeStartObject();
        json.writeStringProperty("community", exclusion.community());
        json.writeStringProperty("prosumer", exclusion.prosumer());
        json.writeStringProperty("reason", exclusion.reason().toString());
        json.writeStringProperty("detail", exclusion.detail());
        json.writeBooleanProperty("standingBid", exclusion.standingBid());
        json.writeEndObject();
    }
}

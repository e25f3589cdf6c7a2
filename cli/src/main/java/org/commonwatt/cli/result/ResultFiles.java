package org.commonwatt.cli.result;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.table.TableWriter;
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
    private static final String COMMUNITIES = "communities.csv";
    private static final String LINES = "lines.csv";
    private static final String CONSTRAINTS = "constraints.csv";
    private static final String PROSUMERS = "prosumers.csv";

    /** In the order in which they are published. */
    static final List<String> ALL = List.of(COMMUNITIES, LINES, CONSTRAINTS, PROSUMERS, AUDIT, SUMMARY);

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
        if (result.cleared()) {
            communities(result.outcome(), folder);
            network(result.scenario().market(), result.outcome(), folder);
            prosumers(result, folder);
        }
        Files.writeString(folder.resolve(SUMMARY), summary(result));
    }

    private static void communities(Outcome outcome, Path folder) throws IOException {
        try (TableWriter table = TableWriter.create(
                folder.resolve(COMMUNITIES), "community", "base_price", "sharing_price", "net_export_kw")) {
            for (Position p : outcome.communities()) {
                table.row(p.community(), p.basePrice(), p.sharingPrice(), p.netExportKw());
            }
        }
    }

    private static void network(Market market, Outcome outcome, Path folder) throws IOException {
        double[] prices = outcome.prices().congestionPrices();
        int l = 0;
        try (TableWriter table =
                TableWriter.create(folder.resolve(LINES), "from_bus", "to_bus", "flow_kw", "congestion_price")) {
            for (Line line : market.lines()) {
                table.row(line.fromBus(), line.toBus(), outcome.flowsKw()[l], prices[l]);
                l++;
            }
        }
        if (market.constraints().isEmpty()) {
            return;
        }
        try (TableWriter table =
                TableWriter.create(folder.resolve(CONSTRAINTS), "constraint", "flow_kw", "congestion_price")) {
            for (Constraint constraint : market.constraints()) {
                table.row(constraint.id(), outcome.flowsKw()[l], prices[l]);
                l++;
            }
        }
    }

    private static void prosumers(Result result, Path folder) throws IOException {
        try (TableWriter table = TableWriter.create(
                folder.resolve(PROSUMERS), "prosumer", "shared_kw", "generation_kw", "bought_kw", "sold_kw")) {
            for (Prosumer prosumer : result.scenario().prosumers()) {
                Dispatch d = result.dispatchOf(prosumer);
                table.row(prosumer.id(), d.sharedKw(), d.generationKw(), d.boughtKw(), d.soldKw());
            }
        }
    }

    private static String summary(Result result) {
        Outcome outcome = result.outcome();
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(INDENTED, text)) {
            json.writeStartObject();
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
            json.writeEndObject();
        }
        return text + "\n";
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

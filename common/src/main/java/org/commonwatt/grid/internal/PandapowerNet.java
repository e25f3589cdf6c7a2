package org.commonwatt.grid.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;

/** The tables and settings of a pandapower JSON file, in any of its layouts. */
final class PandapowerNet {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private final InputFile file;
    private final Map<String, JsonNode> entries = new LinkedHashMap<>();
    private final Map<String, Integer> lines = new HashMap<>();

    PandapowerNet(InputFile file, String text) {
        this.file = file;
        read(text, 0);
        // Some files of version 1 keep their settings in a table.
        JsonNode parameters = entries.remove("parameters");
        if (parameters != null) {
            parameters.path("parameter").forEachEntry(entries::putIfAbsent);
        }
        if (!entries.containsKey("bus")) {
            throw new BadInputException(file.name(), "has no table 'bus', so it is not a pandapower network");
        }
    }

    Set<String> names() {
        return entries.keySet();
    }

    String place(String name) {
        return file.place(lines.getOrDefault(name, 1)) + ", " + name;
    }

    /** Version 1 has kW for MW, other names, and counts generation as negative. */
    boolean isVersion1() {
        return entries.containsKey("sn_kva") || setting("version").asString("").matches("[01](\\..*)?");
    }

    /** Without the wrapper in which NumPy's numbers come. */
    JsonNode setting(String name) {
        JsonNode value = entries.getOrDefault(name, MissingNode.getInstance());
        return value.has("_object") ? value.path("_object") : value;
    }

    /** A table's rows; none if there is no such table, or the entry is something else. */
    List<PandapowerRow> rows(String name) {
        JsonNode entry = entries.getOrDefault(name, MissingNode.getInstance());
        boolean wrapped = entry.path("_class").asString("").endsWith("DataFrame");
        JsonNode table = wrapped ? entry.path("_object") : entry;
        if (wrapped && table.isString()) {
            try {
                table = JSON.readTree(table.asString());
            } catch (JacksonException e) {
                throw new BadInputException(
                        place(name), "the table is not JSON: " + Json.fault(e).cause());
            }
        }
        List<PandapowerRow> rows = new ArrayList<>();
        if (table.path("columns").isArray()) {
            JsonNode columns = table.path("columns");
            JsonNode data = table.path("data");
            for (int r = 0; r < Math.max(data.size(), table.path("index").size()); r++) {
                if (!table.path("index").has(r) || data.path(r).size() != columns.size()) {
                    throw new BadInputException(
                            place(name), "row " + (r + 1) + " does not match the table's columns and index");
                }
                Map<String, JsonNode> cells = new HashMap<>();
                for (int c = 0; c < columns.size(); c++) {
                    cells.put(columns.path(c).asString(""), data.path(r).path(c));
                }
                rows.add(new PandapowerRow(
                        place(name), name, table.path("index").path(r).asString(""), cells, isVersion1()));
            }
        } else if (table.isObject() && table.valueStream().allMatch(JsonNode::isObject)) {
            Map<String, Map<String, JsonNode>> byIndex = new LinkedHashMap<>();
            table.forEachEntry((column, cells) -> cells.forEachEntry((index, cell) ->
                    byIndex.computeIfAbsent(index, first -> new HashMap<>()).put(column, cell)));
            byIndex.forEach(
                    (index, cells) -> rows.add(new PandapowerRow(place(name), name, index, cells, isVersion1())));
        } else if (wrapped || (PandapowerReader.MODELLED.contains(name) && !entry.isMissingNode())) {
            throw new BadInputException(place(name), "the table's layout is not one that pandapower's to_json writes");
        }
        return rows;
    }

    /** With an {@code outerLine} above 0, the text stood in a string on that line. */
    private void read(String text, int outerLine) {
        try (JsonParser json = JSON.createParser(text)) {
            json.nextToken();
            readEntries(json, outerLine);
            if (json.nextToken() != null) {
                throw new BadInputException(
                        file.place(json.currentLocation().getLineNr()), "there is more after the network's end");
            }
        } catch (JacksonException e) {
            int line = outerLine > 0 || e.getLocation() == null
                    ? outerLine
                    : e.getLocation().getLineNr();
            throw new BadInputException(
                    file.place(Math.max(line, 1)),
                    "is not JSON: " + Json.fault(e).cause());
        }
    }

    private void readEntries(JsonParser json, int outerLine) {
        for (String name = json.nextName(); name != null; name = json.nextName()) {
            int line = outerLine > 0 ? outerLine : json.currentTokenLocation().getLineNr();
            JsonToken token = json.nextToken();
            if (name.equals("_object") && token == JsonToken.START_OBJECT) {
                readEntries(json, outerLine);
            } else if (name.equals("_object") && token == JsonToken.VALUE_STRING) {
                read(json.getString(), line);
            } else if (name.startsWith("res_") || name.startsWith("_") || name.equals("std_types")) {
                json.skipChildren();
            } else {
                entries.put(name, requireNonNullElse(json.<JsonNode>readValueAsTree(), MissingNode.getInstance()));
                lines.put(name, line);
            }
        }
    }
}

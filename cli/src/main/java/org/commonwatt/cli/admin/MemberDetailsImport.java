package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "import",
        description = "Set members' details from a table, all or none. A blank cell leaves its field as it is.",
        footer = "  commonwatt member details import addresses.csv --community north")
final class MemberDetailsImport extends MemberCommand.InCommunity {
    private static final Column PROSUMER = Column.text("prosumer");
    private static final Column HOUSEHOLD = Column.text("household").optional();
    private static final Column COMMUNITY = Column.text("community").optional();

    @Parameters(
            paramLabel = "CSV",
            description = "Columns: prosumer, and any of name, address, postcode, city, country, email, iban, vat_id,"
                    + " household and community. No other is sent.")
    private Path file;

    @Mixin
    private ReadOptions readOptions;

    private record Change(String prosumer, @Nullable Integer household, Map<String, String> details) {}

    @Override
    void runIn(WamApi wam, String community) {
        InputFile table = InputFile.of(file);
        Places places = new Places();
        List<Change> changes = read(table, community, places);
        if (changes.stream().allMatch(change -> change.details().isEmpty())) {
            throw new BadInputException(
                    table.name(),
                    "has no details for members of " + FaultList.quote(community)
                            + "; it needs a column such as name, address or iban");
        }
        JsonNode saved = send(wam, "POST", MemberDetailsCommand.path(community), Map.of("members", changes), places);
        // A column under another heading is not read, and shows here as a count of 0.
        String counts = MemberDetailsCommand.FIELDS.stream()
                .map(field -> column(field).name() + " "
                        + changes.stream()
                                .filter(change -> change.details().containsKey(field))
                                .count())
                .collect(Collectors.joining(", "));
        print(saved, "Members whose details are saved: " + changes.size() + ".\nCells read: " + counts + ".");
    }

    private List<Change> read(InputFile table, String community, Places places) {
        Map<String, Column> columns = new LinkedHashMap<>();
        columns.put("prosumer", PROSUMER);
        columns.put("household", HOUSEHOLD);
        columns.put("community", COMMUNITY);
        MemberDetailsCommand.FIELDS.forEach(field -> columns.put("details." + field, column(field)));
        List<Change> changes = new ArrayList<>();
        List<Long> elsewhere = new ArrayList<>();
        try {
            TableReader.read(table, List.copyOf(columns.values()), readOptions.tableOptions(), row -> {
                if (Objects.requireNonNullElse(row.optionalText(COMMUNITY), community)
                        .equals(community)) {
                    places.put("members[" + changes.size() + "]", table, row, columns);
                    changes.add(change(row));
                } else {
                    elsewhere.add(row.line());
                }
            });
        } catch (BadInputException e) {
            throw new BadInputException(
                    e.faults().stream().map(MemberDetailsImport::withoutCell).toList());
        }
        if (!elsewhere.isEmpty()) {
            note("Rows left out as those of other communities: " + elsewhere.size() + ", the first on line "
                    + elsewhere.get(0));
        }
        return changes;
    }

    private static Change change(Row row) {
        Map<String, String> details = new LinkedHashMap<>();
        for (String field : MemberDetailsCommand.FIELDS) {
            String cell = row.optionalText(column(field));
            if (cell != null) {
                details.put(field, cell);
            }
        }
        String household = row.optionalText(HOUSEHOLD);
        if (household != null && !household.matches("[0-9]{1,9}")) {
            row.fault(HOUSEHOLD, "must be the household's number, or blank for the last one");
            household = null;
        }
        return new Change(row.text(PROSUMER), household == null ? null : Integer.valueOf(household), details);
    }

    private static Column column(String field) {
        return Column.text(field.replace("Id", "_id")).optional();
    }

    /** The reader of tables quotes a cell that is out of place, which here is personal. */
    private static Fault withoutCell(Fault fault) {
        return fault.cause().startsWith("unknown column")
                ? fault
                : new Fault(fault.place(), fault.cause().replaceFirst("(?s)(?<!\\S)'.*'(?=[ ,;]|$)", "a cell"));
    }
}

package org.commonwatt.cli.admin;

import java.util.stream.Collectors;
import org.commonwatt.table.FaultList;
import picocli.CommandLine.Command;
import tools.jackson.databind.JsonNode;

@Command(
        name = "erase",
        description = "Erase a former member's details and metering points for good. Issue its last invoice first.",
        footer = "  commonwatt member erase m-012")
final class MemberErase extends MemberDetailsCommand.OnHousehold {
    @Override
    void runIn(WamApi wam, String community) {
        JsonNode erasure = wam.send("DELETE", route(community, "personal-data"), null);
        print(
                erasure,
                "Erased of " + FaultList.quote(id()) + ", household " + erasure.get("household") + ", in "
                        + FaultList.quote(community) + ":\n"
                        + TextTable.of(
                                erasure.get("erased")
                                        .propertyStream()
                                        .map(one -> new Erased(
                                                one.getKey(), one.getValue().asInt()))
                                        .toList(),
                                "what",
                                "rows")
                        + "\nThis must stay:\n"
                        + erasure.get("kept")
                                .valueStream()
                                .map(one -> "- " + TextTable.cell(one))
                                .collect(Collectors.joining("\n")));
    }

    record Erased(String what, int rows) {}
}

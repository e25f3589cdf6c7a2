package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableReader;
import org.commonwatt.wam.registry.MemberSpec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Add members from a table, all or none, and issue keys to the new ones.",
        footer = {
            "  commonwatt member import members.csv --keys-dir keys",
            "  commonwatt member import prosumers.csv --community north --no-keys"
        })
final class MemberImport extends MemberEnrolment {
    @Parameters(
            paramLabel = "CSV",
            description = "Columns: prosumer, and optionally max_share_kw, tariff and community. No other is sent.")
    private Path file;

    @Mixin
    private ReadOptions readOptions;

    @Override
    void runIn(WamApi wam, String community) {
        Column prosumer = Column.text("prosumer");
        Column cap = Column.number("max_share_kw").optional();
        Column tariff = Column.text("tariff").optional();
        Column home = Column.text("community").optional();
        InputFile table = InputFile.of(file);
        Set<String> known = wam.items("/communities").stream()
                .map(one -> one.get("id").asString())
                .collect(Collectors.toSet());
        Places places = new Places();
        List<MemberSpec> members = new ArrayList<>();
        List<Long> elsewhere = new ArrayList<>();
        TableReader.read(table, List.of(prosumer, cap, tariff, home), readOptions.tableOptions(), row -> {
            String named = Objects.requireNonNullElse(row.optionalText(home), community);
            if (named.equals(community)) {
                places.put(
                        "members[" + members.size() + "]",
                        table,
                        row,
                        Map.of("id", prosumer, "maxShareKw", cap, "tariff", tariff));
                members.add(new MemberSpec(row.text(prosumer), row.optionalNumber(cap), row.optionalText(tariff)));
            } else if (known.contains(named)) {
                elsewhere.add(row.line());
            } else {
                row.fault(home, "the market has no community " + FaultList.quote(named));
            }
        });
        if (members.isEmpty()) {
            throw new BadInputException(table.name(), "has no members of " + FaultList.quote(community));
        }
        if (!elsewhere.isEmpty()) {
            note("Rows left out as those of other communities: " + elsewhere.size() + ", the first on line "
                    + elsewhere.get(0));
        }
        enrol(wam, community, members, places);
    }
}

package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = "Save all that is held about a member, as JSON. A household's own key will do.",
        footer = "  commonwatt member export m-012 --out m-012.json")
final class MemberExport extends MemberDetailsCommand.OnHousehold {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "It appears only once it is whole, and only you can read it.")
    private Path out;

    @Override
    void runIn(WamApi wam, String community) {
        save(wam, route(community, "personal-data"), out);
        print(Map.of("file", out.toString()), "Saved " + out + ". It holds personal data.");
    }
}

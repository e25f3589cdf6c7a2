package org.commonwatt.cli.admin;

import java.util.List;
import java.util.Map;
import org.commonwatt.table.FaultList;
import org.commonwatt.wam.registry.MemberSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** A community operator's commands. */
@Command(
        name = "member",
        description = "Add, list and remove a community's members, and keep their tariffs and personal data.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            MemberCommand.Add.class,
            MemberImport.class,
            MemberCommand.Listing.class,
            MemberPointCommand.class,
            MemberTariff.class,
            MemberPrices.class,
            MemberDetailsCommand.class,
            MemberCommand.Remove.class,
            MemberExport.class,
            MemberErase.class
        },
        footer = {"", "The guide is docs/community.md."})
public final class MemberCommand {
    private MemberCommand() {}

    /** A command on one community's members. */
    abstract static class InCommunity extends AdminCommand {
        @Option(names = "--community", paramLabel = "ID", description = "Not needed if your key is for one community.")
        private @Nullable String named;

        abstract void runIn(WamApi wam, String community);

        @Override
        final void run(WamApi wam) {
            runIn(wam, community(wam, named));
        }

        static String path(String community) {
            return "/communities/" + WamApi.encode(community) + "/members";
        }
    }

    @Command(
            name = "add",
            description = "Add a member and issue its key, or set the cap and tariff of one who is in already.",
            footer = {
                "  commonwatt member add m-012 --max-share 11 --keys-dir keys",
                "  commonwatt member add m-012 --max-share 11 --tariff spot"
            })
    static final class Add extends MemberEnrolment {
        @Parameters(
                paramLabel = "ID",
                description =
                        "The prosumer, unique in the whole market. It stays on record for good, so use a number, not a name.")
        private String id;

        @Option(
                names = "--max-share",
                paramLabel = "KW",
                description = "The most that it may share, either way. Default: no cap.")
        private @Nullable Double maxShareKw;

        @Option(
                names = "--tariff",
                paramLabel = "NAME",
                description = "Its named tariff. Default: the one that it has, at first the market's utility.")
        private @Nullable String tariff;

        @Override
        void runIn(WamApi wam, String community) {
            enrol(
                    wam,
                    community,
                    List.of(new MemberSpec(id, maxShareKw, tariff)),
                    places(Map.of(
                            "members[0]",
                            "ID",
                            "members[0].maxShareKw",
                            "--max-share",
                            "members[0].tariff",
                            "--tariff")));
        }
    }

    @Command(name = "list", description = "List the members.", footer = "  commonwatt member list --community north")
    static final class Listing extends InCommunity {
        @Override
        void runIn(WamApi wam, String community) {
            List<JsonNode> members = wam.items(path(community));
            print(members, TextTable.of(members, "id", "maxShareKw", "tariff"));
        }
    }

    @Command(
            name = "remove",
            description = "Remove a member, and take it off every key. Its history stays.",
            footer = "  commonwatt member remove m-012")
    static final class Remove extends InCommunity {
        @Parameters(paramLabel = "ID", description = "The prosumer.")
        private String id;

        @Override
        void runIn(WamApi wam, String community) {
            wam.send("DELETE", path(community) + "/" + WamApi.encode(id), null);
            print(Map.of("removed", id), "Removed member " + FaultList.quote(id) + ".");
        }
    }
}

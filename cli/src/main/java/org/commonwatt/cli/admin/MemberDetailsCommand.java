package org.commonwatt.cli.admin;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A community operator's commands for what invoices say about a member. */
@Command(
        name = "details",
        description = "Set, import and list members' names, addresses and account numbers.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {MemberDetailsCommand.Save.class, MemberDetailsImport.class, MemberDetailsCommand.Listing.class},
        footer = {"", "The guide is docs/personal-data.md."})
final class MemberDetailsCommand {
    static final List<String> FIELDS =
            List.of("name", "address", "postcode", "city", "country", "email", "iban", "vatId");

    private MemberDetailsCommand() {}

    static String path(String community) {
        return "/communities/" + WamApi.encode(community) + "/details";
    }

    private static String table(List<JsonNode> households) {
        List<JsonNode> rows = households.stream()
                .<JsonNode>map(one -> ((ObjectNode) one.deepCopy()).setAll((ObjectNode) one.get("details")))
                .toList();
        String columns = "prosumer household member " + String.join(" ", FIELDS);
        return TextTable.sparse(rows, columns.split(" ", -1));
    }

    /** A command on one of the households that have held an id. */
    abstract static class OnHousehold extends MemberCommand.InCommunity {
        @Parameters(paramLabel = "ID", description = "The prosumer.")
        private String id;

        @Option(
                names = "--household",
                paramLabel = "N",
                description = "Which of those that have held the id, as 'member details list' numbers them."
                        + " Default: the last.")
        private @Nullable Integer household;

        final String id() {
            return id;
        }

        final String route(String community, String name) {
            return path(community) + "/" + WamApi.encode(id) + "/" + name
                    + (household == null ? "" : "?household=" + household);
        }
    }

    @Command(
            name = "set",
            description = "Change a member's details. What is left out stays, and an empty text clears a field.",
            footer = {
                "  commonwatt member details set m-012 --name 'Example Bakery' --city Graz",
                "  commonwatt member details set m-012 --iban 'AT61 1904 3002 3457 3201'"
            })
    static final class Save extends OnHousehold {
        @Mixin
        private DetailsOptions given;

        @Override
        void runIn(WamApi wam, String community) {
            PersonalDetails details = given.value();
            if (details.equals(PersonalDetails.NONE)) {
                throw new BadInputException("member details set", "give what is to change, such as --name");
            }
            Map<String, String> options = DetailsOptions.byField("");
            options.put("household", "--household");
            JsonNode saved = send(wam, "PUT", route(community, "details"), details, places(options));
            print(saved, table(List.of(saved)));
        }
    }

    @Command(
            name = "list",
            description = "List the details of members and former members.",
            footer = "  commonwatt member details list --community north")
    static final class Listing extends MemberCommand.InCommunity {
        @Override
        void runIn(WamApi wam, String community) {
            List<JsonNode> households = wam.items(MemberDetailsCommand.path(community));
            print(households, table(households));
        }
    }
}

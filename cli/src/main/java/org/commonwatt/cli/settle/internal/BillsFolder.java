package org.commonwatt.cli.settle.internal;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.cli.internal.GridTables;
import org.commonwatt.cli.output.OutputFolder;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.internal.DatedCharge;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
import org.commonwatt.table.TableWriter;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A folder that takes a settlement. Whenever it has a bills.csv, the settlement's other files belong to that. */
public final class BillsFolder {
    private static final String AUDIT = "audit.jsonl";
    private static final String CHARGES = "charges.csv";
    private static final String BASES = "bases.csv";
    private static final String PROBLEMS = "problems.csv";
    private static final String SUMMARY = "settlement.json";
    private static final String BILLS = "bills.csv";
    private static final List<String> FILES = GridTables.before(CHARGES, BASES, PROBLEMS, SUMMARY, BILLS);

    private final OutputFolder folder;

    private BillsFolder(OutputFolder folder) {
        this.folder = folder;
    }

    /** Checks that {@code path} can take a settlement, and changes nothing. */
    public static BillsFolder at(Path path) {
        OutputFolder folder = OutputFolder.at(path);
        for (Path entry : folder.entries()) {
            String name = entry.getFileName().toString();
            if (name.equalsIgnoreCase("market.json")) {
                throw folder.refusal("holds a scenario; name a folder of its own for the bills");
            }
            if (FILES.contains(name) && Files.isDirectory(entry)) {
                throw folder.refusal("its " + name + " is a folder");
            }
        }
        return new BillsFolder(folder);
    }

    /** Replaces any earlier settlement, and moves {@code auditExport} in as audit.jsonl. Other files stay. */
    public void write(Settlement settlement, @Nullable Path auditExport) {
        write(settlement, auditExport, draft -> {});
    }

    void write(Settlement settlement, @Nullable Path auditExport, OutputFolder.Content gridTables) {
        folder.replace(
                auditExport == null
                        ? FILES
                        : Stream.concat(Stream.of(AUDIT), FILES.stream()).toList(),
                draft -> {
                    if (auditExport != null) {
                        Files.move(auditExport, draft.resolve(AUDIT));
                    }
                    gridTables.writeTo(draft);
                    bills(settlement, draft.resolve(BILLS));
                    charges(settlement, draft.resolve(CHARGES));
                    bases(settlement, draft.resolve(BASES));
                    settlement.problems().write(draft.resolve(PROBLEMS));
                    summary(settlement, draft.resolve(SUMMARY));
                });
    }

    private static void bills(Settlement settlement, Path file) throws IOException {
        Scenario scenario = settlement.scenario();
        Map<String, Integer> missing = settlement.problems().missingIntervals();
        try (TableWriter table = TableWriter.create(
                file,
                "prosumer",
                "shared_import_kwh",
                "shared_export_kwh",
                "invoiced",
                "total",
                "alone",
                "saving",
                "community",
                "sharing",
                "charges",
                "payback",
                "undelivered",
                "deviation",
                "retailer",
                "missing_intervals")) {
            scenario.members().forEach((community, members) -> {
                for (Prosumer member : members) {
                    MemberTotals bill = settlement.billed().of(member.id());
                    table.row(
                            member.id(),
                            fixed(bill.sharedImportKwh()),
                            fixed(bill.sharedExportKwh()),
                            fixed(bill.invoiced()),
                            fixed(bill.total()),
                            ifRetailer(bill.alone(), member, scenario),
                            ifRetailer(bill.saving(), member, scenario),
                            community,
                            fixed(bill.sharing()),
                            fixed(bill.charged()),
                            fixed(bill.payback()),
                            fixed(bill.undelivered()),
                            fixed(bill.deviation()),
                            fixed(bill.utility()),
                            missing.getOrDefault(member.id(), 0));
                }
            });
        }
    }

    private static void charges(Settlement settlement, Path file) throws IOException {
        ScenarioPrices prices = settlement.scenario().prices();
        List<String> names = Stream.concat(
                        prices.charges().stream().map(DatedCharge::charge),
                        prices.vat().stream().flatMap(one -> one.vat().accounts().stream()))
                .map(Charge::name)
                .distinct()
                .toList();
        if (names.isEmpty()) {
            return;
        }
        try (TableWriter table = TableWriter.create(file, "prosumer", "charge", "amount")) {
            for (Prosumer member : settlement.scenario().prosumers()) {
                Map<String, BigDecimal> charges =
                        settlement.billed().of(member.id()).charges();
                names.forEach(name -> table.row(member.id(), name, fixed(charges.getOrDefault(name, BigDecimal.ZERO))));
            }
        }
    }

    private static void bases(Settlement settlement, Path file) throws IOException {
        Scenario scenario = settlement.scenario();
        try (TableWriter table = TableWriter.create(file, "prosumer", "basis", "total", "saving")) {
            for (Prosumer member : scenario.prosumers()) {
                settlement.totals().forEach((basis, totals) -> {
                    MemberTotals bill = totals.of(member.id());
                    table.row(member.id(), basis, fixed(bill.total()), ifRetailer(bill.saving(), member, scenario));
                });
            }
        }
    }

    private static void summary(Settlement settlement, Path file) throws IOException {
        Scenario scenario = settlement.scenario();
        ObjectNode json = Json.mapper()
                .createObjectNode()
                .put("basis", settlement.basis().toString())
                .put("currency", scenario.currency())
                .put("from", Profiles.text(settlement.period().start(), scenario.timeZone()))
                .put("to", Profiles.text(settlement.period().end(), scenario.timeZone()));
        ArrayNode problems = json.putArray("problems");
        Stream.of(Problems.Kind.values())
                .filter(settlement.problems()::has)
                .forEach(kind -> problems.add(kind.toString()));
        ObjectNode bases = json.putObject("bases");
        settlement
                .totals()
                .forEach((basis, totals) -> bases.putObject(basis.toString())
                        .put("saving", totals.saving())
                        .put("losingMembers", totals.losingMembers())
                        .putPOJO("accounts", totals.accounts())
                        .putPOJO("recipients", totals.recipients()));
        Files.writeString(file, Json.mapper().writerWithDefaultPrettyPrinter().writeValueAsString(json) + "\n");
    }

    /** With a retailer and no readings, there is nothing to pay alone and nothing saved. */
    private static @Nullable BigDecimal ifRetailer(@Nullable BigDecimal amount, Prosumer member, Scenario scenario) {
        boolean hasRetailer =
                scenario.market().utility() != null || scenario.prices().namedTariffOf(member.id()) != null;
        return hasRetailer ? fixed(requireNonNullElse(amount, BigDecimal.ZERO)) : null;
    }

    private static BigDecimal fixed(BigDecimal amount) {
        return amount.setScale(Decimals.PLACES, RoundingMode.HALF_EVEN);
    }
}

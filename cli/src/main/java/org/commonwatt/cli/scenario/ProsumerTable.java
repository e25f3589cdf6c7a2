package org.commonwatt.cli.scenario;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Fault;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.Spelling;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;

/** Reads prosumers.csv into the communities' member lists. */
final class ProsumerTable {
    private static final Column PROSUMER = Column.text("prosumer");
    private static final Column COMMUNITY = Column.text("community");
    private static final Column DEMAND = Column.number("demand_kw");
    private static final Column MIN_GENERATION =
            Column.number("min_generation_kw").optional();
    private static final Column MAX_GENERATION =
            Column.number("max_generation_kw").optional();
    private static final Column COST_LINEAR = Column.number("cost_linear").optional();
    private static final Column COST_QUADRATIC = Column.number("cost_quadratic").optional();
    private static final Column MAX_SHARE = Column.number("max_share_kw").optional();
    private static final Column TARIFF = Column.text("tariff").optional();
    static final List<Column> COLUMNS = List.of(
            PROSUMER,
            COMMUNITY,
            DEMAND,
            MIN_GENERATION,
            MAX_GENERATION,
            COST_LINEAR,
            COST_QUADRATIC,
            MAX_SHARE,
            TARIFF);
    private static final Map<String, Column> BY_FIELD = Map.of(
            "demandKw", DEMAND,
            "minGenerationKw", MIN_GENERATION,
            "maxGenerationKw", MAX_GENERATION,
            "costLinear", COST_LINEAR,
            "costQuadratic", COST_QUADRATIC,
            "maxShareKw", MAX_SHARE);

    private ProsumerTable() {}

    /**
     * Returns the name of the tariff of each prosumer that has one.
     *
     * @param tariffs the names in tariffs.csv; absent if that could not be read
     * @param needsDemand false where {@code demand_kw} may be left out, and is then 0
     */
    static Map<String, String> read(
            @Nullable InputFile file,
            TableOptions options,
            Roster roster,
            @Nullable Set<String> tariffs,
            boolean needsDemand,
            FaultList faults) {
        Map<String, String> memberTariffs = new LinkedHashMap<>();
        if (file == null) {
            return memberTariffs;
        }
        Map<String, Long> firstLines = new HashMap<>();
        Column demand = needsDemand ? DEMAND : DEMAND.optional();
        Column home = roster.isOpen() ? COMMUNITY.optional() : COMMUNITY;
        List<Column> columns = COLUMNS.stream()
                .map(one -> one.equals(DEMAND) ? demand : one.equals(COMMUNITY) ? home : one)
                .toList();
        boolean whole = TableReader.read(file, columns, options, faults, row -> {
            Prosumer prosumer = prosumer(row, demand);
            Long earlier = firstLines.putIfAbsent(prosumer.id(), row.line());
            if (earlier != null) {
                row.fault(
                        PROSUMER,
                        "prosumer " + FaultList.quote(prosumer.id()) + " is listed twice, first on line " + earlier);
            }
            String community = roster.named(row, home);
            if (community != null) {
                roster.join(community, prosumer);
            }
            String tariff = row.optionalText(TARIFF);
            if (tariff != null) {
                memberTariffs.put(prosumer.id(), tariff);
                if (tariffs != null && !tariffs.contains(tariff)) {
                    row.fault(
                            TARIFF,
                            "there is no tariff " + FaultList.quote(tariff) + " in tariffs.csv"
                                    + Spelling.closest(tariff, tariffs)
                                            .map(meant -> "; did you mean " + FaultList.quote(meant) + "?")
                                            .orElse(""));
                }
            }
        });
        if (whole && firstLines.isEmpty()) {
            faults.add(file.name(), "has a header but no prosumers");
        }
        return Collections.unmodifiableMap(memberTariffs);
    }

    private static Prosumer prosumer(Row row, Column demand) {
        Prosumer prosumer = new Prosumer(
                row.text(PROSUMER),
                demand.required() ? row.number(demand) : row.number(demand, 0),
                row.number(MIN_GENERATION, 0),
                row.number(MAX_GENERATION, 0),
                row.number(COST_LINEAR, 0),
                row.number(COST_QUADRATIC, 0),
                row.number(MAX_SHARE, Double.POSITIVE_INFINITY));
        for (Fault fault : prosumer.faults()) {
            row.fault(BY_FIELD.getOrDefault(fault.place(), PROSUMER), fault.cause());
        }
        return prosumer;
    }
}

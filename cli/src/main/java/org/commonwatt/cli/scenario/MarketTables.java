package org.commonwatt.cli.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.table.TableOptions;
import org.commonwatt.table.TableReader;
import org.jspecify.annotations.Nullable;

/** Reads the tables that are public: lines, communities and constraints. An absent file has no rows. */
final class MarketTables {
    private static final Column FROM_BUS = Column.text("from_bus");
    private static final Column TO_BUS = Column.text("to_bus");
    private static final Column LIMIT = Column.number("limit_kw");
    private static final Column REACTANCE = Column.number("reactance").optional();
    private static final Column COMMUNITY = Column.text("community");
    private static final Column BUS = Column.text("bus").optional();
    private static final Column ELASTICITY = Column.number("elasticity").optional();
    private static final Column CONSTRAINT = Column.text("constraint");
    private static final Column FACTOR = Column.number("factor");

    private final TableOptions options;
    private final Places places;
    private final FaultList faults;

    MarketTables(TableOptions options, Places places, FaultList faults) {
        this.options = options;
        this.places = places;
        this.faults = faults;
    }

    List<Line> lines(@Nullable InputFile file) {
        if (file == null) {
            return List.of();
        }
        List<Line> lines = new ArrayList<>();
        Map<String, Column> fields =
                Map.of("fromBus", FROM_BUS, "toBus", TO_BUS, "limitKw", LIMIT, "reactance", REACTANCE);
        boolean whole =
                TableReader.read(file, List.of(FROM_BUS, TO_BUS, LIMIT.optional(), REACTANCE), options, faults, row -> {
                    places.put("lines[" + lines.size() + "]", file, row, fields);
                    lines.add(new Line(
                            row.text(FROM_BUS),
                            row.text(TO_BUS),
                            row.optionalNumber(LIMIT),
                            row.optionalNumber(REACTANCE)));
                });
        // With a row lost, everything beyond that line would be reported as disconnected.
        return whole ? List.copyOf(lines) : List.of();
    }

    Roster communities(@Nullable InputFile file) {
        Roster roster = new Roster();
        if (file == null) {
            return roster;
        }
        Map<String, Column> fields = Map.of("id", COMMUNITY, "bus", BUS, "elasticity", ELASTICITY);
        boolean whole = TableReader.read(file, List.of(COMMUNITY, BUS, ELASTICITY), options, faults, row -> {
            int index = roster.list(row.text(COMMUNITY), row.optionalText(BUS), row.optionalNumber(ELASTICITY));
            places.put("communities[" + index + "]", file, row, fields);
        });
        if (whole && roster.communities().isEmpty()) {
            faults.add(file.name(), "has a header but no communities");
        } else if (whole) {
            roster.markComplete();
        }
        return roster;
    }

    /** A constraint has one row for each community in it. Its limit stands on at least one of them. */
    List<Constraint> constraints(@Nullable InputFile file, Roster roster) {
        if (file == null) {
            return List.of();
        }
        Map<String, Draft> drafts = new LinkedHashMap<>();
        boolean whole = TableReader.read(file, List.of(CONSTRAINT, COMMUNITY, FACTOR, LIMIT), options, faults, row -> {
            String id = row.text(CONSTRAINT);
            if (!drafts.containsKey(id)) {
                places.put("constraints[" + drafts.size() + "]", file, row, Map.of("id", CONSTRAINT, "limitKw", LIMIT));
            }
            drafts.computeIfAbsent(id, first -> new Draft(row.line())).add(row, roster);
        });
        List<Constraint> constraints = new ArrayList<>();
        drafts.forEach((id, draft) -> {
            if (whole && draft.limitKw == null) {
                faults.addIfFirst(
                        file.place(draft.firstLine, LIMIT),
                        "constraint " + FaultList.quote(id) + " has no limit on any of its rows");
            }
            constraints.add(new Constraint(
                    id, Collections.unmodifiableMap(draft.factors), Objects.requireNonNullElse(draft.limitKw, 0.0)));
        });
        return List.copyOf(constraints);
    }

    private static final class Draft {
        private final long firstLine;
        private final Map<String, Double> factors = new LinkedHashMap<>();
        private @Nullable Double limitKw;

        Draft(long firstLine) {
            this.firstLine = firstLine;
        }

        void add(Row row, Roster roster) {
            String community = roster.named(row, COMMUNITY);
            double factor = row.number(FACTOR);
            if (community != null && !Double.isNaN(factor) && factors.put(community, factor) != null) {
                row.fault(COMMUNITY, "community " + FaultList.quote(community) + " is in this constraint twice");
            }
            Double givenKw = row.optionalNumber(LIMIT);
            if (limitKw == null) {
                limitKw = givenKw;
            } else if (givenKw != null && !limitKw.isNaN() && givenKw.doubleValue() != limitKw.doubleValue()) {
                row.fault(LIMIT, givenKw + " differs from " + limitKw + " on an earlier row of this constraint");
            }
        }
    }
}

package org.commonwatt.cli.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.grid.internal.Connection;
import org.commonwatt.grid.internal.EnvelopeRules;
import org.commonwatt.grid.internal.Envelopes;
import org.commonwatt.grid.internal.GridFile;
import org.commonwatt.grid.internal.LimitName;
import org.commonwatt.grid.internal.MemberGrid;
import org.commonwatt.grid.internal.PowerFlow;
import org.commonwatt.grid.internal.PowerGrid;
import org.commonwatt.grid.internal.PowerGrid.Role;
import org.commonwatt.grid.internal.Request;
import org.commonwatt.grid.internal.Violation;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** The envelopes of one sunny interval with solar on every home, on one grid and on ten copies of it. */
final class EnvelopePart implements Part {
    private static final int COPIES = 10;

    private final @Nullable Path gridFile;

    /** With no {@code gridFile}, on a generated town. */
    EnvelopePart(@Nullable Path gridFile) {
        this.gridFile = gridFile;
    }

    @Override
    public String name() {
        return "envelopes";
    }

    @Override
    public String title() {
        return "one interval's operating envelopes, with 5 to 15 kW of solar at every load of "
                + (gridFile == null ? "a generated town" : gridFile.getFileName());
    }

    @Override
    public List<Figure> run(BenchContext bench) {
        PowerGrid grid = gridFile == null ? BenchGrids.town() : GridFile.read(InputFile.of(gridFile));
        Noon one = Noon.on(grid, 1);
        Noon many = Noon.on(grid, COPIES);
        Samples oneMillis = Samples.millis(20, 9, one::envelopes, one::check);
        Samples manyMillis = Samples.millis(1, 5, many::envelopes, many::check);
        Envelopes envelopes = one.envelopes();
        return List.of(
                Figure.of("Buses", grid.buses().size(), ""),
                Figure.of("Members, one a load", one.requests().size(), ""),
                Figure.of(
                        "Members cut on export",
                        (double) envelopes.members().stream()
                                .filter(e -> e.exports().cause() != null)
                                .count(),
                        ""),
                Figure.of("Power flows, in the island that needs most", envelopes.passes(), ""),
                Figure.median("Envelopes, warm", oneMillis, "ms").against(Target.atMost(1000)),
                Figure.median("Ten copies, each with its own sources", manyMillis, "ms"),
                Figure.of("Ten copies against one", manyMillis.median() / oneMillis.median(), "times")
                        .against(Target.atMost(12)));
    }

    private record Noon(MemberGrid grid, List<Request> requests) {
        static Noon on(PowerGrid original, int copies) {
            List<Connection> connections = new ArrayList<>();
            List<Request> requests = new ArrayList<>();
            for (int copy = 0; copy < copies; copy++) {
                Random random = new Random(1);
                for (PowerGrid.Device home : original.devices()) {
                    if (home.role() == Role.LOAD) {
                        String bus = BenchGrids.busIn(
                                copy,
                                requireNonNull(original.nodes().get(home.node()).bus()));
                        connections.add(new Connection(copy + "/" + home.name(), bus, 30, 30));
                        requests.add(new Request(
                                home.exportKva().re(), home.exportKva().re() + 5 + 10 * random.nextDouble()));
                    }
                }
            }
            return new Noon(
                    new MemberGrid(BenchGrids.copies(original, copies), connections, EnvelopeRules.DEFAULTS, false),
                    requests);
        }

        Envelopes envelopes() {
            return grid.envelopes(requests);
        }

        /** With everyone at its export limit, nothing may be broken that the envelopes did not own up to. */
        void check(Envelopes envelopes) {
            PowerFlow flow = grid.flow(IntStream.range(0, requests.size())
                    .mapToDouble(m -> Math.min(
                            requests.get(m).maxKw(),
                            envelopes.members().get(m).exports().limitKw()))
                    .toArray());
            Set<LimitName> unmet =
                    envelopes.unmet().stream().map(Violation::limit).collect(Collectors.toSet());
            if (!flow.converged()) {
                throw new WrongAnswerException("the flow at the export limits has no solution");
            }
            for (Violation violation : flow.violations()) {
                if (!unmet.contains(violation.limit())) {
                    throw new WrongAnswerException("the envelopes break " + violation.text());
                }
            }
        }
    }
}

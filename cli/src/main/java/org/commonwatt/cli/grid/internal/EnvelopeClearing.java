package org.commonwatt.cli.grid.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.ScenarioGridFile;
import org.commonwatt.grid.internal.Envelopes;
import org.commonwatt.grid.internal.Envelopes.Envelope;
import org.commonwatt.grid.internal.GridFile;
import org.commonwatt.grid.internal.MemberGrid;
import org.commonwatt.grid.internal.PowerFlow;
import org.commonwatt.grid.internal.Request;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/**
 * Clears a scenario's intervals inside operating envelopes, if it has a grid file. An envelope only narrows a prosumer's
 * range, so the clearing, and the cost alone that savings are measured against, need to know nothing of it.
 */
public final class EnvelopeClearing implements AutoCloseable {
    /** Clears each interval as it is. */
    public static final EnvelopeClearing NONE = new EnvelopeClearing(null);

    private record Applied(MemberGrid grid, EnvelopeTables tables, EnvelopeSummary summary, boolean byLinesAlone) {}

    private final @Nullable Applied applied;

    private EnvelopeClearing(@Nullable Applied applied) {
        this.applied = applied;
    }

    /** Reads the grid of the {@code scenario} that was read from {@code folder}. Without one, this changes nothing. */
    public static EnvelopeClearing open(
            Path folder, Scenario scenario, TableOptions options, Consumer<String> warnings) {
        Optional<Path> file = ScenarioGridFile.find(folder, warnings);
        if (file.isEmpty()) {
            return NONE;
        }
        // With no retailer the members' powers sum to zero, so neither extreme can occur, and all of the flow is
        // shared.
        boolean byLinesAlone = scenario.market().utility() == null
                && scenario.prices().tariffs().isEmpty()
                && !scenario.market().lines().isEmpty();
        MemberGrid grid =
                ScenarioReader.memberGrid(folder, GridFile.read(InputFile.of(file.get())), options, byLinesAlone);
        if (byLinesAlone) {
            warnings.accept("Note: with no utility all power is shared, and lines.csv bounds it. " + file.get()
                    + " is used to check the result, and cuts nobody.");
        }
        return new EnvelopeClearing(new Applied(grid, new EnvelopeTables(), new EnvelopeSummary(), byLinesAlone));
    }

    public boolean hasGrid() {
        return applied != null;
    }

    /**
     * Narrows one interval's prosumers, has {@code clearing} clear them, and records what the grid then carries.
     *
     * @param start as the result's tables give it
     */
    public Result clear(String start, Scenario scenario, Function<Scenario, Result> clearing) {
        if (applied == null) {
            return clearing.apply(scenario);
        }
        MemberGrid grid = applied.grid();
        Map<String, Prosumer> prosumers = new HashMap<>();
        scenario.prosumers().forEach(one -> prosumers.put(one.id(), one));
        List<Prosumer> members = grid.connections().stream()
                .map(connection -> requireNonNull(prosumers.get(connection.member())))
                .toList();
        List<Request> requests = members.stream()
                .map(one -> new Request(one.minGenerationKw() - one.demandKw(), one.maxGenerationKw() - one.demandKw()))
                .toList();
        Envelopes envelopes = applied.byLinesAlone() ? grid.withinConnections(requests) : grid.envelopes(requests);
        Map<String, Envelope> byMember = new HashMap<>();
        envelopes.members().forEach(envelope -> byMember.put(envelope.member(), envelope));

        Result result = clearing.apply(narrowed(scenario, byMember));
        Map<String, Curtailed> curtailed = Curtailed.of(scenario, result);
        applied.tables().add(start, envelopes, curtailed, scenario.hours());
        applied.summary().add(envelopes, curtailed, scenario.hours());
        if (result.cleared()) {
            PowerFlow flow = grid.flow(members.stream()
                    .mapToDouble(one ->
                            requireNonNull(result.dispatches().get(one.id())).generationKw() - one.demandKw())
                    .toArray());
            applied.tables().add(start, flow);
            applied.summary().add(flow);
        }
        return result;
    }

    /** Call it once, after the last interval. */
    public void writeTo(Path draft) throws IOException {
        if (applied != null) {
            applied.tables().moveTo(draft);
        }
    }

    /** For the terminal: empty, or a paragraph that ends with a line break. */
    public String text() {
        return applied == null ? "" : applied.summary().text();
    }

    @Override
    public void close() {
        if (applied != null) {
            applied.tables().close();
        }
    }

    private static Scenario narrowed(Scenario given, Map<String, Envelope> envelopes) {
        Map<String, List<Prosumer>> members = new LinkedHashMap<>(given.members());
        members.replaceAll((community, own) -> own.stream()
                .map(one -> narrowed(one, requireNonNull(envelopes.get(one.id()))))
                .toList());
        return given.withMembers(members);
    }

    /** A side that was not cut keeps its very bits. */
    private static Prosumer narrowed(Prosumer p, Envelope envelope) {
        double maxKw = envelope.exports().cause() == null
                ? p.maxGenerationKw()
                : Math.max(p.demandKw() + envelope.exports().limitKw(), p.minGenerationKw());
        double minKw = envelope.imports().cause() == null
                ? p.minGenerationKw()
                : Math.min(p.demandKw() - envelope.imports().limitKw(), maxKw);
        return new Prosumer(p.id(), p.demandKw(), minKw, maxKw, p.costLinear(), p.costQuadratic(), p.maxShareKw());
    }
}

package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** Settles the direction of a table's only value, where its heading leaves that open. */
final class Direction {
    private final BlockContext context;
    private final boolean byRegister;
    private final boolean behindTheMeter;
    /** The direction that no label names, where some name the other. */
    private final @Nullable Channel lacking;

    private @Nullable Channel channel;
    private boolean assumed;

    /** {@code choice} is absent where a day's periods have a column each. */
    Direction(ValueFinder.@Nullable Choice choice, BlockContext context, boolean amongBlocks) {
        this.context = context;
        ColumnFinder finder = context.finder();
        ColumnRole role = choice == null ? null : choice.role();
        boolean atGrid = context.portal().countsAtGrid();
        Channel headed = role == null ? null : Channel.valueOf(role.name());
        boolean chosen = role != null && finder.isChosen(role);
        String option = role != null && chosen ? role.option() : "--direction";
        Channel given = chosen ? headed : given(context.options());
        boolean plain = choice != null && choice.first().heading().gridDirection() != null;
        List<Phrase> labels = context.labels().tellingLabels();
        Set<Channel> inRows = labels.stream()
                .map(label -> label.direction(atGrid))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        // Under a heading with a direction, labels count only if they name directions too.
        byRegister =
                headed == null ? !labels.isEmpty() : !inRows.isEmpty() && !(plain && inRows.equals(Set.of(headed)));
        context.labels().useRegisters(byRegister);
        behindTheMeter = !atGrid && labels.stream().anyMatch(Phrase::looksBehindTheMeter);
        lacking = inRows.size() == 1 && labels.stream().anyMatch(label -> label.gridDirection() != null)
                ? inRows.iterator().next().opposite()
                : null;
        Phrase title = context.titles().subject();
        if (byRegister) {
            if (given != null && !inRows.isEmpty() && !inRows.contains(given)) {
                finder.fault("the rows say " + FaultList.quote(labels.get(0).text()) + ", which is not the "
                        + given.words() + " that " + option + " says");
            }
            channel = inRows.isEmpty() ? given : null;
        } else if (title != null && (amongBlocks || context.titles().isLabelled())) {
            channel = titled(title, given, option, plain ? headed : null, amongBlocks);
        } else if (title != null
                && !plain
                && !title.mayNameTheReport()
                && (headed == null || chosen || title.gridDirection() != null)) {
            channel = titled(title, given, option, given == null ? headed : null, false);
        } else {
            channel = headed != null ? headed : given;
            if (given != null && given != channel && plain) {
                finder.fault(requireNonNull(choice).first().words() + " is not the " + given.words()
                        + " that --direction says");
            }
            channel = given != null ? given : channel;
            assumed = channel == null && context.portal().valuesAreImport();
            channel = assumed ? Channel.IMPORT : channel;
            if (channel == null) {
                finder.fault((choice == null ? "nothing says" : choice.first().words() + " does not say")
                        + " whether the values were taken from the grid or fed into it; give --direction import or --direction export"
                        + (choice == null
                                ? ""
                                : ", or name the columns with --import-column, --export-column or --net-column; "
                                        + finder.listed()));
            }
        }
    }

    private @Nullable Channel titled(
            Phrase title, @Nullable Channel given, String option, @Nullable Channel headed, boolean amongBlocks) {
        Channel said = title.direction(context.portal().countsAtGrid());
        String words = "the title " + FaultList.quote(title.text());
        boolean firm = context.titles().isLabelled() || title.gridDirection() != null;
        if (amongBlocks && given != null) {
            // Among blocks, an option only names the column of values.
            return said;
        }
        if (given != null && (!firm || said == given || (said == null && !title.has(Term.OTHER)))) {
            return given;
        }
        if (given != null || (headed != null && said != null && said != headed)) {
            context.finder()
                    .fault(words + " contradicts "
                            + (given != null
                                    ? option
                                    : "the heading of the values; if the title is right, give --direction "
                                            + requireNonNull(said).words()));
        } else if (said == null && !amongBlocks) {
            context.finder()
                    .fault(words + " names neither what was taken from the grid nor what was fed into it"
                            + (title.has(Term.OTHER)
                                    ? ""
                                    : "; if the grid meter counted it, give --direction import or --direction export"));
        }
        return said;
    }

    private static @Nullable Channel given(MeterOptions options) {
        return options.direction() == null
                ? null
                : Channel.valueOf(options.direction().toUpperCase(Locale.ROOT));
    }

    /** Null for a row that is passed over, and after a fault. */
    @Nullable
    Channel of(Row row, RowLabels.Register register) {
        if (!byRegister) {
            return channel;
        }
        List<Phrase> labels = register.telling();
        if (labels.isEmpty()) {
            if (lacking != null && context.words().read(register.text()).is(Term.DELIVERY)) {
                return lacking;
            }
            if (channel == null) {
                context.labels()
                        .refuseRegister(
                                row,
                                FaultList.quote(register.text())
                                        + " is not known as import or export; rename it, or remove its rows");
            }
            return channel;
        }
        if (labels.stream().anyMatch(label -> label.has(Term.OTHER, Term.SHARED))
                || (labels.stream().anyMatch(label -> label.has(Term.COUNTER))
                        && !Boolean.TRUE.equals(context.options().runningTotals()))) {
            return null;
        }
        List<Channel> atGrid = labels.stream()
                .map(Phrase::gridDirection)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (atGrid.size() > 1) {
            context.labels().refuseRegister(row, FaultList.quote(register.text()) + " names both directions");
            return null;
        }
        Channel loose =
                atGrid.isEmpty() ? labels.get(0).direction(context.portal().countsAtGrid()) : atGrid.get(0);
        // The meter's whole count goes before what is left after a community's share, and before the house's use.
        boolean residual = labels.stream().anyMatch(label -> label.has(Term.RESIDUAL));
        if (loose != null
                && (residual || atGrid.isEmpty())
                && context.labels().tellingLabels().stream()
                        .filter(label -> !label.has(Term.RESIDUAL, Term.COUNTER) && !labels.contains(label))
                        .anyMatch(label -> (residual ? label.direction(false) : label.gridDirection()) == loose)) {
            return null;
        }
        if (!atGrid.isEmpty()) {
            return loose;
        }
        if (loose == Channel.IMPORT && behindTheMeter) {
            context.labels()
                    .refuseRegister(
                            row,
                            FaultList.quote(register.text())
                                    + " may be what the house used, and not what it took from the grid, since other rows tell of a generator or a battery;"
                                    + " if both are the grid meter's, rename them import and export");
            return null;
        }
        return loose != null ? loose : channel;
    }

    boolean isByRegister() {
        return byRegister;
    }

    /** Whether only the portal's habit says so. */
    boolean isAssumed() {
        return assumed;
    }

    String words() {
        return byRegister
                ? "import or export, by each row's register"
                : channel == null ? "no grid energy" : channel.words();
    }
}

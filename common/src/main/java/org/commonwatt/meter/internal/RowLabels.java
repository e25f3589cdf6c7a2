package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** The columns of text that say whose a row's values are, of which register, in which unit and how good. */
final class RowLabels {
    /** Codes for a value that was not measured, where one is a whole cell of a quality column. */
    private static final Pattern ESTIMATE_CODE = Pattern.compile("(?i)[ESF]\\d{0,2}|EST|L[23]|.*\\(L[23]\\)");

    private final Vocabulary words;
    private final MeterOptions options;
    private final Titles titles;
    private final Wiring wiring;
    private final ColumnFinder finder;
    private final List<Column> registers = new ArrayList<>();
    private final List<TableColumn> registerColumns;
    private final List<Phrase> tellingLabels;
    private final @Nullable Column members;
    private final @Nullable Column points;
    private @Nullable String lastPoint;

    RowLabels(ColumnFinder finder, MeterOptions options, Titles titles, Vocabulary words, Wiring wiring) {
        this.finder = finder;
        this.options = options;
        this.titles = titles;
        this.words = words;
        this.wiring = wiring;
        TableColumn member = finder.only(
                finder.isChosen(ColumnRole.PROSUMER)
                        ? finder.chosen(ColumnRole.PROSUMER)
                        : finder.free(column -> column.heading().is(Term.MEMBER)
                                && column.heading().weight() == 1),
                ColumnRole.PROSUMER);
        members = member == null ? null : wiring.add(Column.text("prosumer"), member);
        if (member != null) {
            finder.use(member, "prosumer");
        }
        List<TableColumn> ids = finder.free(column -> !column.cells().isEmpty()
                && column.heading().is(Term.POINT)
                && !column.heading().namesQuantity()
                && !column.heading().has(Term.REGISTER, Term.QUALITY));
        points = ids.isEmpty() ? null : label(ids.get(0), "metering point");
        registerColumns = finder.free(column -> !column.cells().labels().isEmpty()
                && !column.heading().has(Term.QUALITY, Term.UNIT)
                && (column.heading().is(Term.REGISTER, Term.RATE)
                        ? column.cells().labels().stream().map(words::read).anyMatch(RowLabels::namesRegister)
                        : column.cells().labels().stream()
                                .map(words::read)
                                .allMatch(label -> label.sure()
                                        && label.direction(true) != null
                                        && !(label.mayNameTheReport()
                                                && column.cells().changes() == 0))));
        tellingLabels = registerColumns.stream()
                .filter(column -> !column.heading().has(Term.RATE))
                .flatMap(column -> column.cells().labels().stream())
                .map(words::read)
                .filter(RowLabels::isTelling)
                .toList();
    }

    private static boolean namesRegister(Phrase label) {
        return isTelling(label) || label.is(Term.TARIFF, Term.DATE);
    }

    /** Whether a label says which direction a value has, or that it has none. */
    static boolean isTelling(Phrase label) {
        return label.gridDirection() != null || label.is(Term.CONSUMPTION, Term.GENERATION, Term.INSIDE, Term.OTHER);
    }

    /** Without the formula that keeps a spreadsheet from rounding it. */
    static String id(String cell) {
        return cell.replaceAll("^=?[\"']+|\"+$", "");
    }

    private Column label(TableColumn column, String meaning) {
        finder.use(column, meaning);
        return wiring.label(meaning.replace(' ', '_'), column);
    }

    /** All that the columns of registers say. A tariff's name tells no direction. */
    List<Phrase> tellingLabels() {
        return tellingLabels;
    }

    boolean registersNameUnits() {
        return tellingLabels().stream().anyMatch(label -> label.unit() != null);
    }

    /** From now on, {@link #register} reads the columns of tariffs, and with {@code all} those of directions too. */
    void useRegisters(boolean all) {
        registerColumns.stream()
                .filter(column -> all || column.heading().has(Term.RATE))
                .forEach(column ->
                        registers.add(label(column, column.heading().has(Term.RATE) ? "tariff" : "register")));
    }

    /** What the row's cells say of its register. */
    Register register(Row row) {
        if (registers.isEmpty()) {
            return Register.NONE;
        }
        List<Phrase> telling = new ArrayList<>(1);
        StringJoiner text = new StringJoiner(" ");
        String tariff = "";
        for (Column column : registers) {
            Phrase label = words.read(Objects.requireNonNullElse(row.optionalText(column), ""));
            text.add(label.text());
            if (isTelling(label) && !column.name().startsWith("tariff")) {
                telling.add(label);
            }
            tariff += label.namesTariff() ? label.text() : "";
        }
        return new Register(text.toString().strip(), telling, tariff);
    }

    /**
     * A row's labels.
     *
     * @param telling those that say what was measured
     * @param tariff empty unless the register is one of several that add up
     */
    record Register(String text, List<Phrase> telling, String tariff) {
        static final Register NONE = new Register("", List.of(), "");
    }

    void refuseRegister(Row row, String cause) {
        row.fault(registers.get(0), cause);
    }

    /** The column of units that stands nearest behind a column of values, or else before it. */
    @Nullable
    TableColumn unitsOf(int index) {
        return nearest(
                index,
                column -> !column.cells().labels().isEmpty()
                        && column.cells().isOnlyText()
                        && !column.heading().has(Term.REGISTER)
                        && (column.heading().is(Term.UNIT)
                                ? column.cells().labels().stream()
                                        .anyMatch(label -> words.read(label).unit() != null)
                                : column.cells().labels().stream().allMatch(label -> Unit.of(label) != null)));
    }

    Column useUnits(TableColumn column) {
        return label(column, "unit");
    }

    /** The column that marks estimates among these values, if there is one. */
    @Nullable
    Predicate<Row> estimatesOf(int index) {
        TableColumn column = nearest(
                index,
                one -> one.heading().is(Term.QUALITY, Term.ESTIMATED)
                        || (one.cells().isOnlyText() && one.heading().has(Term.QUALITY, Term.ESTIMATED))
                        || (one.cells().isOnlyText()
                                && one.cells().labels().stream()
                                        .anyMatch(label -> words.read(label).has(Term.ESTIMATED))));
        if (column == null
                || column.heading().has(Term.OTHER)
                || (column.heading().has(Term.ESTIMATED) && column.heading().direction(true) != null)) {
            return null;
        }
        Column cells = label(column, "quality");
        // Under a heading such as "Estimated", any mark but a no is one.
        boolean flags = column.heading().is(Term.ESTIMATED) && !column.heading().has(Term.QUALITY);
        return row -> {
            String mark = row.optionalText(cells);
            return mark != null
                    && (flags
                            ? !mark.matches("(?i)0|-|a|actual|n|no|non|nein|nee|não|false|falsch")
                            : ESTIMATE_CODE.matcher(mark).matches()
                                    || words.read(mark).has(Term.ESTIMATED));
        };
    }

    private @Nullable TableColumn nearest(int index, Predicate<TableColumn> test) {
        return finder.all().stream()
                .filter(column -> column.index() != index && !registerColumns.contains(column))
                .filter(column -> !finder.chosen(ColumnRole.PROSUMER).contains(column)
                        && !column.heading().has(Term.MEMBER))
                .filter(test)
                .min(Comparator.comparingInt(
                        column -> column.index() > index ? column.index() : Integer.MAX_VALUE - column.index()))
                .orElse(null);
    }

    /** Whether anything says whose readings these are. */
    boolean haveOwner() {
        return hasMembers()
                || options.prosumer() != null
                || titles.member() != null
                || points != null
                || titles.point() != null;
    }

    boolean hasMembers() {
        return members != null;
    }

    @Nullable
    String prosumer(Row row) {
        String given = options.prosumer();
        if (members == null) {
            return given != null ? given : titles.member();
        }
        String prosumer = row.text(members);
        if (given != null && !given.equals(prosumer)) {
            row.fault(members, FaultList.quote(prosumer) + " is not the one that --prosumer names");
        }
        return prosumer;
    }

    /** Some exports name the metering point only in its first row. */
    @Nullable
    String point(Row row) {
        String cell = points == null ? null : row.optionalText(points);
        if (cell != null) {
            lastPoint = Character.isLetterOrDigit(cell.charAt(0)) ? cell : id(cell);
        } else if (members != null && points != null) {
            return null;
        }
        return lastPoint != null ? lastPoint : titles.point();
    }
}

package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the rows above a header say of the readings below it. Whatever they say in two ways is left open. */
final class Titles {
    static final Titles NONE = new Titles();

    private static final Pattern AMOUNT = Pattern.compile("(?i)\\d ?[km]?wh?\\b");
    private static final Pattern DATED = Pattern.compile("\\d\\d[-./]\\d\\d?[-./]\\d\\d");
    private static final Pattern LABEL = Pattern.compile("([^:]+): *(.+)");

    private final Set<String> units = new LinkedHashSet<>();
    private final Set<String> points = new LinkedHashSet<>();
    private final Set<String> members = new LinkedHashSet<>();
    private final List<Phrase> subjects = new ArrayList<>();
    private boolean labelled;
    private String tariff = "";
    private @Nullable StatedZone zone;
    private int seconds;

    private Titles() {}

    static Titles read(List<List<String>> rows, Vocabulary words) {
        Titles titles = new Titles();
        for (List<String> row : rows) {
            List<String> cells =
                    row.stream().filter(cell -> !cell.isEmpty()).distinct().toList();
            Matcher pair = LABEL.matcher(cells.size() == 1 ? cells.get(0) : "");
            if (pair.matches()
                    && words.read(pair.group(1)).weight() > 0
                    && !pair.group(1).matches(".*\\d")) {
                cells = List.of(pair.group(1), pair.group(2));
            }
            if (!cells.isEmpty()) {
                titles.add(cells.stream().map(words::read).toList());
            }
        }
        return titles;
    }

    private void add(List<Phrase> row) {
        Phrase label = row.get(0);
        row.stream().map(Phrase::point).filter(Objects::nonNull).forEach(points::add);
        if (row.size() == 2
                && label.is(Term.POINT)
                && row.get(1).point() == null
                && row.get(1).text().matches("\\S*\\d\\S*")) {
            points.add(RowLabels.id(row.get(1).text()));
        } else if (row.size() == 2 && label.is(Term.MEMBER)) {
            members.add(row.get(1).text());
        } else if (row.size() == 2 && label.is(Term.DURATION)) {
            seconds = ReadingDuration.stated(row.get(1).text());
        }
        // "Contracted power (kW); 5" and "Made at 10:00 UTC" tell nothing of the readings.
        boolean figure = row.stream().anyMatch(cell -> CellShape.of(cell.text()) != CellShape.TEXT);
        if (figure
                || (row.size() > 2
                        && row.stream().noneMatch(cell -> cell.has(Term.REGISTER) && cell.gridDirection() != null))) {
            return;
        }
        for (Phrase cell : row) {
            if (zone == null && (label.has(Term.ZONE) || !cell.text().matches(".*(?<![-+\\d])\\d\\d?:\\d\\d.*"))) {
                zone = StatedZone.in(cell.text());
            }
            if (cell.unit() != null
                    && !cell.has(Term.OTHER)
                    && !AMOUNT.matcher(cell.text()).find()) {
                units.add(cell.unit());
            }
            boolean alone = row.size() == 1
                    || label.has(Term.REGISTER, Term.POINT)
                    || label.point() != null
                    || cell.has(Term.REGISTER);
            if (alone
                    && cell.sure()
                    && !DATED.matcher(cell.text()).find()
                    && (cell.direction(true) != null || cell.has(Term.OTHER))) {
                subjects.add(cell);
                labelled |= label.has(Term.REGISTER) || cell.has(Term.REGISTER);
            }
            if (alone && cell.is(Term.TARIFF)) {
                tariff = cell.text();
            }
        }
    }

    /** With what an earlier block's titles said, and these do not. */
    Titles after(Titles before) {
        if (subjects.isEmpty() && points.isEmpty() && members.isEmpty() && tariff.isEmpty()) {
            subjects.addAll(before.subjects);
            labelled = before.labelled;
            tariff = before.tariff;
        }
        if (points.isEmpty() && members.isEmpty()) {
            points.addAll(before.points);
            members.addAll(before.members);
        }
        if (units.isEmpty()) {
            units.addAll(before.units);
        }
        zone = zone != null ? zone : before.zone;
        return this;
    }

    /** Whether they say whose readings follow, or of which kind. */
    boolean namesReadings() {
        return !subjects.isEmpty() || !points.isEmpty() || !members.isEmpty() || !tariff.isEmpty();
    }

    /** The title that says what was measured, unless another says otherwise. */
    @Nullable
    Phrase subject() {
        List<Phrase> other =
                subjects.stream().filter(one -> one.has(Term.OTHER)).toList();
        List<Phrase> grid =
                subjects.stream().filter(one -> one.gridDirection() != null).toList();
        List<Phrase> telling = !other.isEmpty() ? other : !grid.isEmpty() ? grid : subjects;
        return telling.stream()
                                .map(one -> String.valueOf(one.direction(true)))
                                .distinct()
                                .count()
                        == 1
                ? telling.get(0)
                : null;
    }

    /** Whether the subject stands behind a label such as "Direction", and so is no mere name of the report. */
    boolean isLabelled() {
        return labelled;
    }

    @Nullable
    String unit() {
        return only(units);
    }

    @Nullable
    String point() {
        return only(points);
    }

    @Nullable
    String member() {
        return only(members);
    }

    @Nullable
    StatedZone zone() {
        return zone;
    }

    String tariff() {
        return tariff;
    }

    /** The length of a reading, or 0. */
    int seconds() {
        return seconds;
    }

    private static @Nullable String only(Set<String> values) {
        return values.size() == 1 ? values.iterator().next() : null;
    }
}

package org.commonwatt.meter.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** What one register of a metering point counted, gathered from any number of files that may repeat one another. */
final class Register {
    private final Channel channel;
    private final List<Stated> stated = new ArrayList<>();

    /**
     * Where values come from.
     *
     * @param meter its serial number, or empty
     * @param revision higher for what was issued later; 0 if the file does not say
     */
    record Origin(InputFile file, String meter, long revision) {}

    private record Stated(MeterValue value, Origin origin) {
        String place() {
            return origin.file().place(value.line());
        }
    }

    Register(Channel channel) {
        this.channel = channel;
    }

    Channel channel() {
        return channel;
    }

    void add(MeterValue value, Origin origin) {
        stated.add(new Stated(value, origin));
    }

    /** Its values, each period once. It is needed in a sum from its first value to its last. */
    MeterValue.Term term(FaultList faults) {
        stated.sort(Comparator.comparingLong(one -> one.value().start()));
        List<Stated> kept = new ArrayList<>(stated.size());
        for (Stated next : stated) {
            int last = kept.size() - 1;
            if (last < 0 || kept.get(last).value().end() <= next.value().start()) {
                kept.add(next);
                continue;
            }
            Stated chosen = either(kept.get(last), next);
            if (chosen == null) {
                faults.addIfFirst(
                        next.place(),
                        "has another value than " + kept.get(last).place() + " for "
                                + Instant.ofEpochSecond(next.value().start()) + "; keep the one that holds");
            } else {
                kept.set(last, chosen);
            }
        }
        List<MeterValue> values = kept.stream().map(Stated::value).toList();
        return new MeterValue.Term(
                values.get(0).start(), values.get(values.size() - 1).end(), values);
    }

    /** Which of two overlapping values holds, if the files show that. */
    private static @Nullable Stated either(Stated a, Stated b) {
        MeterValue x = a.value();
        MeterValue y = b.value();
        if (!x.isKnown() || !y.isKnown()) {
            return x.isKnown() ? a : b;
        }
        if (x.start() != y.start() || x.end() != y.end()) {
            return null;
        }
        if (!a.origin().meter().equals(b.origin().meter()) && x.microKwh() != y.microKwh()) {
            // On the day of an exchange, each meter has zeros for the other's time.
            return x.microKwh() == 0 ? b : y.microKwh() == 0 ? a : null;
        }
        long first = a.origin().revision();
        long second = b.origin().revision();
        if (first != 0 && second != 0 && first != second) {
            return first > second ? a : b;
        }
        if (x.estimated() != y.estimated()) {
            return x.estimated() ? b : a;
        }
        return x.microKwh() == y.microKwh() ? a : null;
    }
}

package org.commonwatt.audit.internal;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Function;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.billing.internal.SettlementRecord;
import org.commonwatt.json.internal.StrictJson;
import org.commonwatt.mechanism.Round;

/** Writes and reads the text of the log's records. Every body passes through the log's own type for it. */
public final class LogFormat {
    private static final Map<Entries.Type, Body<?, ?>> BODIES = Map.of(
            Entries.Type.CHANGE,
            new Body<>(Entries.Change.class, LoggedChange.class, LoggedChange::of, LoggedChange::toDomain),
            Entries.Type.OPENED,
            new Body<>(Entries.Opened.class, LoggedOpening.class, LoggedOpening::of, LoggedOpening::toDomain),
            Entries.Type.INPUT,
            new Body<>(Entries.Input.class, LoggedInput.class, LoggedInput::of, LoggedInput::toDomain),
            Entries.Type.ROUND,
            new Body<>(Round.class, LoggedRound.class, LoggedRound::of, LoggedRound::toDomain),
            Entries.Type.AWARDS,
            new Body<>(Entries.Awards.class, LoggedAwards.class, LoggedAwards::of, LoggedAwards::toDomain),
            Entries.Type.OUTCOME,
            new Body<>(Entries.Result.class, LoggedOutcome.class, LoggedOutcome::of, LoggedOutcome::toDomain),
            Entries.Type.SIGNATURE,
            new Body<>(SignedOutcome.class, LoggedSignature.class, LoggedSignature::of, LoggedSignature::toDomain),
            Entries.Type.SETTLEMENT,
            new Body<>(
                    SettlementRecord.class, LoggedSettlement.class, LoggedSettlement::of, LoggedSettlement::toDomain));

    private record Body<D, L>(Class<D> domain, Class<L> logged, Function<D, L> toLogged, Function<L, D> toDomain) {
        L convert(Object value) {
            return toLogged.apply(domain.cast(value));
        }

        D read(String text) {
            return toDomain.apply(
                    StrictJson.MAPPER.readerFor(logged).at("/body").<L>readValue(text));
        }
    }

    private LogFormat() {}

    /** The text that is hashed and stored. The body must be of the domain type that belongs to the record's type. */
    public static String write(AuditRecord<?> record) {
        Body<?, ?> body = requireNonNull(BODIES.get(record.type()), () -> "The log has no format for " + record.type());
        return StrictJson.MAPPER.writeValueAsString(new AuditRecord<>(
                record.seq(),
                record.prev(),
                record.at(),
                record.type(),
                record.clearing(),
                body.convert(record.body())));
    }

    /** The body of a record's text, as its domain type. An unknown or missing field is a fault. */
    public static <T> T body(String text, Class<T> type) {
        for (Body<?, ?> body : BODIES.values()) {
            if (body.domain() == type) {
                return type.cast(body.read(text));
            }
        }
        throw new IllegalArgumentException(type.getName() + " is the body of no record");
    }
}

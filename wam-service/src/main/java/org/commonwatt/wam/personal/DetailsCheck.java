package org.commonwatt.wam.personal;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.iban4j.Iban4jException;
import org.iban4j.IbanUtil;
import org.iban4j.InvalidCheckDigitException;
import org.jspecify.annotations.Nullable;

/** Checks details and brings them into their stored form. A fault names the field, and never quotes its value. */
final class DetailsCheck {
    private static final int MAX_LENGTH = 200;
    private static final Pattern EMAIL = Pattern.compile("[^@\\s,;<>]+@[^@\\s,;<>.]+(\\.[^@\\s,;<>.]+)+");
    private static final Pattern VAT_ID = Pattern.compile("[A-Z]{2}(?=.*\\d)[A-Z0-9+*]{2,16}");

    private final String prefix;
    private final List<Fault> faults;

    private DetailsCheck(String prefix, List<Fault> faults) {
        this.prefix = prefix;
        this.faults = faults;
    }

    /** Adds to {@code faults}, whose places are {@code prefix} and a field's name. */
    static PersonalDetails clean(PersonalDetails sent, String prefix, List<Fault> faults) {
        DetailsCheck check = new DetailsCheck(prefix, faults);
        return new PersonalDetails(
                check.line("name", sent.name()),
                check.line(
                        "address",
                        sent.address() == null ? null : sent.address().strip().replaceAll("[\\h,]*\\R\\s*", ", ")),
                check.line("postcode", sent.postcode()),
                check.line("city", sent.city()),
                check.line("country", sent.country()),
                check.email(check.line("email", sent.email())),
                check.iban(compact(check.line("iban", sent.iban()))),
                check.vatId(compact(check.line("vatId", sent.vatId()))));
    }

    private @Nullable String line(String field, @Nullable String sent) {
        if (sent == null) {
            return null;
        }
        // Composed letters, since a PDF's font sets an accent that stands alone beside its letter.
        String text = Normalizer.normalize(sent, Normalizer.Form.NFC)
                .replaceAll("\\h+", " ")
                .strip();
        if (text.length() > MAX_LENGTH) {
            return refuse(field, "is longer than " + MAX_LENGTH + " characters");
        }
        if (text.codePoints().anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            return refuse(field, "holds a line break or another control character");
        }
        return text;
    }

    private static @Nullable String compact(@Nullable String number) {
        return number == null ? null : number.replaceAll("(?<=.)[ .-]", "").toUpperCase(Locale.ROOT);
    }

    private @Nullable String email(@Nullable String email) {
        return email == null || email.isEmpty() || EMAIL.matcher(email).matches()
                ? email
                : refuse("email", "is not one e-mail address, such as name@example.org");
    }

    private @Nullable String iban(@Nullable String iban) {
        try {
            if (iban != null && !iban.isEmpty()) {
                IbanUtil.validate(iban);
            }
            return iban;
        } catch (InvalidCheckDigitException e) {
            return refuse("iban", "does not match its check digits, so a character is mistyped");
        } catch (Iban4jException e) {
            return refuse(
                    "iban", "is not an IBAN: it needs a country's two letters, and that country's length and form");
        }
    }

    private @Nullable String vatId(@Nullable String id) {
        return id == null || id.isEmpty() || VAT_ID.matcher(id).matches()
                ? id
                : refuse("vatId", "is not a VAT id: it needs a country's two letters, and then its number");
    }

    private @Nullable String refuse(String field, String cause) {
        faults.add(new Fault(prefix + field, cause));
        return null;
    }
}

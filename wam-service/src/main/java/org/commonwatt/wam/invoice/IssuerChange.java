package org.commonwatt.wam.invoice;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.personal.internal.MemberDetails;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.jspecify.annotations.Nullable;

/**
 * A change to a community's issuer. What is absent stays as it is, and an empty text is cleared.
 *
 * @param id another community's issuer to share, or a new one. By default the present one, and at first the
 *     community's id
 * @param numberPrefix at first none
 * @param firstNumber at first 1; fixed once an invoice is issued
 * @param paymentDays at first 14
 */
record IssuerChange(
        @Nullable String id,
        @Nullable PersonalDetails details,
        @Nullable String numberPrefix,
        @Nullable Long firstNumber,
        @Nullable Integer paymentDays) {
    private static final long MAX_FIRST_NUMBER = 999_999_999;

    Issuer applyTo(Issuer before, MemberDetails checks) {
        List<Fault> faults = new ArrayList<>();
        PersonalDetails sent =
                checks.clean(Objects.requireNonNullElse(details, PersonalDetails.NONE), "details.", faults);
        // A number is also a payment's reference, which banks limit to 35 of these characters.
        if (numberPrefix != null && !numberPrefix.matches("([A-Za-z0-9][A-Za-z0-9./-]{0,19})?")) {
            faults.add(new Fault(
                    "numberPrefix",
                    "must be at most 20 of A-Z, a-z, 0-9, '.', '/' and '-', and begin with a letter or digit"));
        }
        if (firstNumber != null && firstNumber != before.firstNumber()) {
            if (firstNumber < 1 || firstNumber > MAX_FIRST_NUMBER) {
                faults.add(new Fault("firstNumber", "must be from 1 to " + MAX_FIRST_NUMBER));
            } else if (before.nextNumber() != before.firstNumber()) {
                faults.add(new Fault("firstNumber", "cannot change, since this issuer's series has begun"));
            }
        }
        if (paymentDays != null && (paymentDays < 0 || paymentDays > 365)) {
            faults.add(new Fault("paymentDays", "must be from 0 to 365"));
        }
        BadInputException.throwIfAny(faults);
        Function<Function<PersonalDetails, @Nullable String>, @Nullable String> field = of -> {
            String value = of.apply(sent);
            return value == null ? of.apply(before.details()) : value.isEmpty() ? null : value;
        };
        long first = Objects.requireNonNullElse(firstNumber, before.firstNumber());
        return new Issuer(
                before.id(),
                new PersonalDetails(
                        field.apply(PersonalDetails::name),
                        field.apply(PersonalDetails::address),
                        field.apply(PersonalDetails::postcode),
                        field.apply(PersonalDetails::city),
                        field.apply(PersonalDetails::country),
                        field.apply(PersonalDetails::email),
                        field.apply(PersonalDetails::iban),
                        field.apply(PersonalDetails::vatId)),
                Objects.requireNonNullElse(numberPrefix, before.numberPrefix()),
                first,
                before.nextNumber() - before.firstNumber() + first,
                Objects.requireNonNullElse(paymentDays, before.paymentDays()));
    }
}

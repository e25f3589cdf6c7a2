package org.commonwatt.wam.invoice;

import java.util.Locale;
import org.commonwatt.wam.personal.internal.PersonalDetails;

/**
 * Who sends a community's invoices. Its numbers form one series, over all communities that share it.
 *
 * @param id names it in the audit log, which its details never enter
 * @param numberPrefix stands before each number's six digits
 * @param firstNumber where the series begins
 * @param nextNumber that of the next invoice
 * @param paymentDays from an invoice's date until it is due
 */
record Issuer(
        String id, PersonalDetails details, String numberPrefix, long firstNumber, long nextNumber, int paymentDays) {

    /** One of which nothing is entered yet. */
    static Issuer blank(String id) {
        return new Issuer(id, PersonalDetails.NONE, "", 1, 1, 14);
    }

    String number(long serial) {
        return numberPrefix + String.format(Locale.ROOT, "%06d", serial);
    }
}

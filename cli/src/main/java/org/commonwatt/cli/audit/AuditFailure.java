package org.commonwatt.cli.audit;

/** The first thing found wrong with an export. */
final class AuditFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    AuditFailure(String place, String cause) {
        super(place + ": " + cause, null, false, false);
    }
}

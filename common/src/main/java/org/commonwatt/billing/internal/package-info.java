/**
 * What each member is owed for one interval, on each basis. It has no clock and no I/O, so the WAM, {@code settle} and
 * the audit's verifier all run the same code. Start at {@link org.commonwatt.billing.internal.Billing}.
 */
@NullMarked
package org.commonwatt.billing.internal;

import org.jspecify.annotations.NullMarked;

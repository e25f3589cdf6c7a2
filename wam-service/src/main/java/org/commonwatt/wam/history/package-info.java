/** Reading what happened: clearings, rounds, awards and exports of the audit log. */
@NullMarked
package org.commonwatt.wam.history;

import org.jspecify.annotations.NullMarked;

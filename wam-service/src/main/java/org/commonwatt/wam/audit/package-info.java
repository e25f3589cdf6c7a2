/** The hash-chained log of all that happens, its signing key, and its export. */
@NullMarked
package org.commonwatt.wam.audit;

import org.jspecify.annotations.NullMarked;

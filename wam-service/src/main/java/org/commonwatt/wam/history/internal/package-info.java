/** What other features read of the market's status. Not an API. */
@NullMarked
package org.commonwatt.wam.history.internal;

import org.jspecify.annotations.NullMarked;

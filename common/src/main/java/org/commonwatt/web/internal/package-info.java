/** Bounds on requests that both services apply. */
@NullMarked
package org.commonwatt.web.internal;

import org.jspecify.annotations.NullMarked;

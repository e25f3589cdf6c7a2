/** Helpers that several of the WAM's features share. They depend on no feature, and are not part of the API. */
@NullMarked
package org.commonwatt.wam.internal;

import org.jspecify.annotations.NullMarked;

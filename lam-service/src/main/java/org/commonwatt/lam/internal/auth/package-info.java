/** Identifies callers by their bearer keys. */
@NullMarked
package org.commonwatt.lam.internal.auth;

import org.jspecify.annotations.NullMarked;

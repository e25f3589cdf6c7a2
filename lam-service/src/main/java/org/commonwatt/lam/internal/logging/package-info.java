/** Puts the clearing's id on log lines. */
@NullMarked
package org.commonwatt.lam.internal.logging;

import org.jspecify.annotations.NullMarked;

/** The node's settings and its key. */
@NullMarked
package org.commonwatt.lam.internal.config;

import org.jspecify.annotations.NullMarked;

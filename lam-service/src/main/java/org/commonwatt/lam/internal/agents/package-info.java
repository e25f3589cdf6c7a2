/** The routes that agents call, and the limit on their connections. */
@NullMarked
package org.commonwatt.lam.internal.agents;

import org.jspecify.annotations.NullMarked;

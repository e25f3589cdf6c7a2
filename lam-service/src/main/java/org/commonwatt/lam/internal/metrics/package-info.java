/** The node's Prometheus metrics. */
@NullMarked
package org.commonwatt.lam.internal.metrics;

import org.jspecify.annotations.NullMarked;

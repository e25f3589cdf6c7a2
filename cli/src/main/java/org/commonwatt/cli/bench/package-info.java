/** The benchmarks behind docs/performance.md: one {@code Part} a class, listed in {@code Parts}. */
@NullMarked
package org.commonwatt.cli.bench;

import org.jspecify.annotations.NullMarked;

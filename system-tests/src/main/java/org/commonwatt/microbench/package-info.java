/** JMH benchmarks of the inner loops. */
@NullMarked
package org.commonwatt.microbench;

import org.jspecify.annotations.NullMarked;

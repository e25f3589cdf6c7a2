/** The paper's experiments on any scenario, as one HTML report with its numbers as CSV. */
@NullMarked
package org.commonwatt.cli.study;

import org.jspecify.annotations.NullMarked;

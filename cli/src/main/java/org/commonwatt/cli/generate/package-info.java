/** Makes scenarios: a starter to edit, and the paper's case at any size. */
@NullMarked
package org.commonwatt.cli.generate;

import org.jspecify.annotations.NullMarked;

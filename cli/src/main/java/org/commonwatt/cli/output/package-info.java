/** A folder that takes a command's files whole or not at all. */
@NullMarked
package org.commonwatt.cli.output;

import org.jspecify.annotations.NullMarked;

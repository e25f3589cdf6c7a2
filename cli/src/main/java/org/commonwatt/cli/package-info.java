/** The commonwatt command. */
@NullMarked
package org.commonwatt.cli;

import org.jspecify.annotations.NullMarked;

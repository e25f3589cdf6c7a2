/** The commands that run a service in this process. */
@NullMarked
package org.commonwatt.cli.serve;

import org.jspecify.annotations.NullMarked;

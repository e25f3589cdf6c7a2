/** The commands that manage a running market through the WAM's REST API. */
@NullMarked
package org.commonwatt.cli.admin;

import org.jspecify.annotations.NullMarked;

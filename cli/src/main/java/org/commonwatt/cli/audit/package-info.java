/** Checks an audit export offline. It needs no service, no database and no private parameter. */
@NullMarked
package org.commonwatt.cli.audit;

import org.jspecify.annotations.NullMarked;

/** A scenario folder: one market, with its prosumers' private parameters. */
@NullMarked
package org.commonwatt.cli.scenario;

import org.jspecify.annotations.NullMarked;

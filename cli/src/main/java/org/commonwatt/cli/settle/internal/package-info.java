/** Bills a scenario from its meter readings, and writes the bills. It is no API. */
@NullMarked
package org.commonwatt.cli.settle.internal;

import org.jspecify.annotations.NullMarked;

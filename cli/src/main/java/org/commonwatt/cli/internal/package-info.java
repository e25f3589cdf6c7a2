/** What all commands share. No API. */
@NullMarked
package org.commonwatt.cli.internal;

import org.jspecify.annotations.NullMarked;

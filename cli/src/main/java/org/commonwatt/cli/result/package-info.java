/** What a clearing of a scenario came to: as a folder of files, and as a few lines to read. */
@NullMarked
package org.commonwatt.cli.result;

import org.jspecify.annotations.NullMarked;

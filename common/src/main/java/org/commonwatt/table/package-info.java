/** Reads the tables that users bring, however their spreadsheet saved them, and writes clean ones. */
@NullMarked
package org.commonwatt.table;

import org.jspecify.annotations.NullMarked;

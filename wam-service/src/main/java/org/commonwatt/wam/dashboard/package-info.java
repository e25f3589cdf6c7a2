/** Serves the dashboard's files. They hold no data: the page reads the API with its user's key. */
@NullMarked
package org.commonwatt.wam.dashboard;

import org.jspecify.annotations.NullMarked;

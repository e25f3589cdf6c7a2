/** The {@code agent} command: a household's private files, its state folder, and what it tells the home. */
@NullMarked
package org.commonwatt.agent.home;

import org.jspecify.annotations.NullMarked;

/** The whole system on one machine: PostgreSQL, a WAM, nodes and agents, as separate processes. */
@NullMarked
package org.commonwatt.cli.demo;

import org.jspecify.annotations.NullMarked;

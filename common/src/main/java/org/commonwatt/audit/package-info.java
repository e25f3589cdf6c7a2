/** The record that a third party can check: hashes, signatures, receipts and the export format. */
@NullMarked
package org.commonwatt.audit;

import org.jspecify.annotations.NullMarked;

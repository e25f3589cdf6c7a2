package org.commonwatt.cli.study;

import java.util.List;

/**
 * One experiment of the report.
 *
 * @param notes what it found, and why a chart is missing
 * @param headings if any, the table is printed on the page under these, one for each column
 */
record Section(String title, List<String> notes, Table table, List<Chart> charts, List<String> headings) {}

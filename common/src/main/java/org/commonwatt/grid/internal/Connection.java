package org.commonwatt.grid.internal;

/** Where a member meets the grid, and the most that it may ever put in and take out there; infinite for no bound. */
public record Connection(String member, String bus, double maxExportKw, double maxImportKw) {}

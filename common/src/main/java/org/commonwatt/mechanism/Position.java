package org.commonwatt.mechanism;

/** Where one community ended. */
public record Position(String community, double basePrice, double sharingPrice, double netExportKw) {}

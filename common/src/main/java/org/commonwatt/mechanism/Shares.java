package org.commonwatt.mechanism;

import java.util.List;

/** What each member of a community who is in the clearing bid at the final sharing price. These become the awards. */
public record Shares(String community, List<String> prosumers, double[] sharedKw) {}

package org.commonwatt.market;

import java.util.Map;

/**
 * The paper's general network constraint: the sum of factor × net export is at most {@code limitKw}.
 *
 * @param factors by community id; a community that is not named has factor 0
 */
public record Constraint(String id, Map<String, Double> factors, double limitKw) {}

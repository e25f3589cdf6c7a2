package org.commonwatt.agent.model;

/**
 * How a prosumer runs in one interval. All but {@code sharedKw} is private.
 *
 * @param costPerHour generation plus purchases from the utility, less sales to it; sharing payments are not in it
 */
public record Dispatch(double sharedKw, double generationKw, double boughtKw, double soldKw, double costPerHour) {}

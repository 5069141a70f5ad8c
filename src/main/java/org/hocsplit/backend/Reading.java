package org.hocsplit.backend;

/** A probe's integral over the domain and its extremes. The integral is not finite if any value is not. */
public record Reading(double integral, double min, double max) {}

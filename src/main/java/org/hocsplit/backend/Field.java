package org.hocsplit.backend;

/** One of a backend's arrays of node values, by number: from 0 to below {@link Discretisation#fields}. */
public record Field(int index) {}

/** The operations that the scheme drives, and the coefficients that every implementation shares. */
@NullMarked
package org.hocsplit.backend;

import org.jspecify.annotations.NullMarked;

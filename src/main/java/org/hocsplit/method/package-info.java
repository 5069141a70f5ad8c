/** The scheme, written once against the backend interface, and the choice of its options. */
@NullMarked
package org.hocsplit.method;

import org.jspecify.annotations.NullMarked;

/** Turns a device option into a device. */
@NullMarked
package org.hocsplit.device;

import org.jspecify.annotations.NullMarked;

/** The command line: one class per command. Nothing else prints or exits. */
@NullMarked
package org.hocsplit.cli;

import org.jspecify.annotations.NullMarked;

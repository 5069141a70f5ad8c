/** The output folder: frames, diagnostics, the summary and checkpoints. */
@NullMarked
package org.hocsplit.output;

import org.jspecify.annotations.NullMarked;

package org.hocsplit.example;

import java.util.Arrays;
import org.hocsplit.Case;
import org.hocsplit.ProgressObserver;
import org.hocsplit.Run;
import org.hocsplit.RunOptions;

/** Follows a spreading pulse until its peak has halved. */
public final class Pulse {
    public static void main(String[] args) {
        Case pulse = Case.of("pulse", """
                [parameters]
                gamma = 1e-3
                [domain]
                x = [0, 4]
                t = [0, 2]
                [equation]
                flux_x = "u"
                diffusion = "gamma"
                initial = "exp(-(x - 1)^2 / 0.01)"
                [method]
                n = 100
                """);
        RunOptions options = RunOptions.DEFAULT
                .with("device", args.length > 0 ? args[0] : "auto")
                .with("n", 400)
                .with("frames", 20)
                .withParameter("gamma", 0.008);
        ProgressObserver stopAtHalf = new ProgressObserver() {
            @Override
            public void frameReached(Run run) {
                if (Arrays.stream(run.field()).max().orElseThrow() < 0.5) {
                    run.cancel();
                }
            }
        };
        try (Run run = Run.start(pulse, options, stopAtHalf)) {
            boolean finished = run.solve();
            System.out.println((finished ? "still above half at t = " : "below half at t = ") + run.time());
        }
    }
}

package org.hocsplit.method;

/**
 * What the equation does to values in a range.
 *
 * @param frontPeclet the cell Péclet number of the spread of speeds: how much thinner than a cell a front can get
 * @param layerPeclet that of the flow against a wall or a pinned side, where it builds a boundary layer
 * @param sideDiffusion the largest γ/h² across an active side: one where transport and diffusion balance, so that
 *     neither keeps the side's condition alone
 * @param echoes whether the flow enters through an outflow side, with too little diffusion to stop the short waves
 *     that other sides reflect from coming back in there as long ones
 * @param jumps whether the initial field, with its sides pinned, has a jump
 * @param confined whether the solution must stay within the range of its initial and side values
 * @param drifting whether it may leave that range and take the rates with it
 */
record Traits(
        Range range,
        Rates rates,
        double frontPeclet,
        double layerPeclet,
        double sideDiffusion,
        boolean echoes,
        boolean jumps,
        boolean confined,
        boolean drifting) {

    static Traits read(Notebook saved) {
        return new Traits(
                saved.range("expected"),
                saved.rates("expected"),
                saved.number("expected.front_peclet"),
                saved.number("expected.layer_peclet"),
                saved.number("expected.side_diffusion"),
                saved.flag("expected.echoes"),
                saved.flag("expected.jumps"),
                saved.flag("expected.confined"),
                saved.flag("expected.drifting"));
    }

    void save(Notebook notebook) {
        notebook.put("expected", range)
                .put("expected", rates)
                .put("expected.front_peclet", frontPeclet)
                .put("expected.layer_peclet", layerPeclet)
                .put("expected.side_diffusion", sideDiffusion)
                .put("expected.echoes", echoes)
                .put("expected.jumps", jumps)
                .put("expected.confined", confined)
                .put("expected.drifting", drifting);
    }

    Traits withQuietSides() {
        return new Traits(range, rates, frontPeclet, layerPeclet, 0, echoes, jumps, confined, drifting);
    }

    Traits with(Rates others) {
        return new Traits(range, others, frontPeclet, layerPeclet, sideDiffusion, echoes, jumps, confined, drifting);
    }
}

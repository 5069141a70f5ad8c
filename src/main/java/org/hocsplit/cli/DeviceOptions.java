package org.hocsplit.cli;

import static org.hocsplit.cli.Arguments.valued;

import java.util.List;
import org.apache.commons.cli.Option;
import org.hocsplit.device.DeviceRequest;
import org.hocsplit.device.DeviceText;

/** The options that choose a device. {@link DeviceText} reads their values. */
final class DeviceOptions {
    private DeviceOptions() {}

    static List<Option> declared() {
        return List.of(
                valued("device", "NAME", "auto, gpu, opencl, opencl:K, or cpu for plain Java"),
                valued("kernels", "SHAPE", "auto, tiled or vector"),
                valued("precision", "TYPE", "double or single"),
                valued("tile", "WxH", "the kernels' tile size, as bench --tune prints it"));
    }

    static DeviceRequest request(Arguments arguments) {
        return DeviceText.parse(arguments.given(declared()));
    }
}

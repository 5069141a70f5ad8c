package org.hocsplit;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.stream.Stream;
import org.hocsplit.backend.Device;
import org.hocsplit.backend.Precision;
import org.hocsplit.backend.cpu.CpuDevice;
import org.hocsplit.backend.opencl.Inventory;
import org.hocsplit.device.DeviceChooser;
import org.hocsplit.device.DeviceRequest;

/** The three paths. Without a driver the OpenCL ones are skipped, or fail if hocsplit.requireOpenCl is true. */
public final class TestDevices {
    private TestDevices() {}

    public static Stream<Device> all() {
        return hasOpenCl() ? Stream.of(cpu(), vector(), tiled()) : Stream.of(cpu());
    }

    public static Device cpu() {
        return new CpuDevice();
    }

    public static Device vector() {
        return openCl("vector", Precision.DOUBLE);
    }

    public static Device tiled() {
        return openCl("tiled", Precision.DOUBLE);
    }

    public static Device openCl(String kernels, Precision precision) {
        assumeTrue(hasOpenCl(), Inventory.absence());
        return DeviceChooser.choose(new DeviceRequest("opencl", kernels, precision), note -> {});
    }

    private static boolean hasOpenCl() {
        boolean missing = Inventory.devices().isEmpty();
        assertFalse(missing && Boolean.getBoolean("hocsplit.requireOpenCl"), Inventory.absence());
        return !missing;
    }
}

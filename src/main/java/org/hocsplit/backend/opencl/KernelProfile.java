package org.hocsplit.backend.opencl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_event;

/** The time that each kernel took on the device, from OpenCL events. */
public final class KernelProfile {
    /** One kernel's totals. */
    public record Entry(String kernel, long launches, double seconds) {}

    private record Launch(String kernel, cl_event event) {}

    private final List<Launch> pending = new ArrayList<>();
    private final Map<String, Entry> totals = new HashMap<>();

    void add(String kernel, cl_event event) {
        pending.add(new Launch(kernel, event));
    }

    /** Takes in the launches so far, which must have finished. */
    void collect() {
        for (Launch launch : pending) {
            long nanoseconds = clock(launch.event(), CL.CL_PROFILING_COMMAND_END)
                    - clock(launch.event(), CL.CL_PROFILING_COMMAND_START);
            CL.clReleaseEvent(launch.event());
            totals.merge(
                    launch.kernel(),
                    new Entry(launch.kernel(), 1, nanoseconds * 1e-9),
                    (a, b) -> new Entry(a.kernel(), a.launches() + b.launches(), a.seconds() + b.seconds()));
        }
        pending.clear();
    }

    private static long clock(cl_event event, int moment) {
        long[] nanoseconds = new long[1];
        CL.clGetEventProfilingInfo(event, moment, Sizeof.cl_ulong, Pointer.to(nanoseconds), null);
        return nanoseconds[0];
    }

    /** Forgets the launches so far, which must have finished. */
    public void clear() {
        collect();
        totals.clear();
    }

    /** The totals until the backend last finished, slowest first. */
    public List<Entry> entries() {
        return totals.values().stream()
                .sorted(Comparator.comparingDouble(Entry::seconds).reversed())
                .toList();
    }
}

package org.hocsplit.backend.opencl;

import static org.hocsplit.HocsplitException.Kind.RUN_FAILED;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_kernel;
import org.jocl.cl_program;

/** Compiled OpenCL source, and its kernels by name. */
final class Program {
    // Denormals in the tails of a Gaussian slow many CPUs tenfold. Some drivers print warnings to the terminal.
    private static final String OPTIONS = "-cl-std=CL1.2 -cl-denorms-are-zero -w";

    private final Session session;
    private final cl_program program;
    private final Map<String, Kernel> kernels = new HashMap<>();

    Program(Session session, String source) {
        this.session = session;
        String[] sources = {source};
        cl_program created = Status.create(
                "compiling", status -> CL.clCreateProgramWithSource(session.context(), 1, sources, null, status));
        program = created;
        session.own(() -> CL.clReleaseProgram(created));
        int status = CL.clBuildProgram(program, 0, null, OPTIONS, null, null);
        reclaimFaultHandler();
        if (status == CL.CL_BUILD_PROGRAM_FAILURE) {
            throw RUN_FAILED.because(
                    "the OpenCL driver could not compile the kernels; --device cpu needs none. It said:\n" + log());
        }
        Status.check(status, "compiling");
    }

    /**
     * PoCL's compiler leaves a one-shot handler for SIGSEGV, which puts back the JVM's when it fires. The JVM faults
     * routinely, and dies if two threads do so while that handler is in place. So fire it now, from one thread, by
     * following a null reference. With libjsig preloaded, or another driver, this does nothing.
     */
    private static int reclaimFaultHandler() {
        int[][] holdsNull = new int[1][];
        try {
            return holdsNull[0].length;
        } catch (NullPointerException expected) {
            return 0;
        }
    }

    Kernel kernel(String name) {
        return kernels.computeIfAbsent(name, unused -> {
            cl_kernel kernel = Status.create("loading " + name, status -> CL.clCreateKernel(program, name, status));
            session.own(() -> CL.clReleaseKernel(kernel));
            return new Kernel(session, kernel, name);
        });
    }

    /** Whether every kernel can run at the work-group size it requires. One that needs many registers may not. */
    boolean launchable() {
        int[] count = new int[1];
        Status.check(CL.clCreateKernelsInProgram(program, 0, null, count), "loading the kernels");
        cl_kernel[] all = new cl_kernel[count[0]];
        Status.check(CL.clCreateKernelsInProgram(program, all.length, all, null), "loading the kernels");
        boolean launchable = true;
        for (cl_kernel kernel : all) {
            long[] required = workGroupInfo(kernel, CL.CL_KERNEL_COMPILE_WORK_GROUP_SIZE, 3);
            launchable &= required[0] * required[1] <= workGroupInfo(kernel, CL.CL_KERNEL_WORK_GROUP_SIZE, 1)[0];
            CL.clReleaseKernel(kernel);
        }
        return launchable;
    }

    private long[] workGroupInfo(cl_kernel kernel, int property, int count) {
        long[] values = new long[count];
        long size = (long) count * Sizeof.size_t;
        Status.check(
                CL.clGetKernelWorkGroupInfo(kernel, session.device(), property, size, Pointer.to(values), null),
                "loading the kernels");
        return values;
    }

    private String log() {
        long[] size = new long[1];
        CL.clGetProgramBuildInfo(program, session.device(), CL.CL_PROGRAM_BUILD_LOG, 0, null, size);
        byte[] log = new byte[(int) size[0] + 1];
        CL.clGetProgramBuildInfo(program, session.device(), CL.CL_PROGRAM_BUILD_LOG, log.length, Pointer.to(log), null);
        return new String(log, StandardCharsets.UTF_8).trim();
    }
}

package org.hocsplit.formula;

import java.util.LinkedHashMap;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;

/** Turns generated source into classes, and keeps the latest: a study runs the same formulas on many grids. */
final class JavaCompiler {
    private static final int KEPT = 64;
    private static final Map<String, RowFormulas> RECENT = new LinkedHashMap<>(KEPT, 0.75f, true);

    private JavaCompiler() {}

    static synchronized RowFormulas compile(String source) {
        RowFormulas formulas = RECENT.computeIfAbsent(source, JavaCompiler::load);
        if (RECENT.size() > KEPT) {
            RECENT.remove(RECENT.keySet().iterator().next());
        }
        return formulas;
    }

    private static RowFormulas load(String source) {
        try {
            SimpleCompiler compiler = new SimpleCompiler();
            compiler.setParentClassLoader(RowFormulas.class.getClassLoader());
            compiler.cook(source);
            return compiler.getClassLoader()
                    .loadClass(JavaCode.CLASS_NAME)
                    .asSubclass(RowFormulas.class)
                    .getConstructor()
                    .newInstance();
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("the code generated for a formula does not compile", e);
        }
    }
}

package org.hocsplit.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class OpenClCodeTest {
    @Test
    void repeatsArePrintedOnceAndPowersAndDivisionsAsProducts() {
        assertEquals("""
                const lane v0 = u;
                const lane v1 = sin(v0);
                const lane v2 = v1 * v1;
                const lane v3 = LITERAL(0.2e0);
                const lane v4 = v2 * v3;
                const lane v5 = v4 + v1;
                return v5;
                """, body("sin(u)^2 / 5 + sin(u)"));
    }

    @Test
    void everyNumberGoesThroughTheLiteralMacro() {
        String code = body("if(u > -1e-7, min(u, inf), 3e20) + (u < 2) * sign(u)");
        String rest = code.replaceAll("LITERAL\\(\\d+\\.\\d+e-?\\d+\\)", "");
        assertFalse(Pattern.compile("\\b\\d|double|float|LITERAL").matcher(rest).find(), code);
        assertTrue(code.contains("(lane)INFINITY") && code.contains("nan_min(") && code.contains("nan_sign("), code);
    }

    @Test
    void aFormulaThatWasNotHoistedIsRefused() {
        assertThrows(IllegalArgumentException.class, () -> body("x * u"));
    }

    private static String body(String text) {
        return OpenClCode.body(FormulaParser.parse(text, Map.of()));
    }
}
